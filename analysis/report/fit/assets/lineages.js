// Charts over time. On a tree, each follows one lineage from its root to a leaf.
"use strict";

// Each lineage has the numbers of its times, and a name unless it is the only one.
function lineages() {
  const {times} = pageData;
  const leaves = d3.range(times.length).filter(time => !times.some(({parent}) => parent === time));
  return leaves.map(leaf => ({times: wayTo(leaf), name: leaves.length > 1 ? `towards ${times[leaf].label}` : ""}));
}

// The plot to draw in, and `x`, which takes the number of a time. Ticks that would touch are set at a slant.
function timeFrame(parent, lineage, options) {
  const x = d3.scalePoint().domain(lineage.times).padding(0.3);
  const tick = time => shortened(pageData.times[time].tick, 100);
  const room = (270 - (options.right || 0)) / lineage.times.length;
  const longest = d3.max(lineage.times, time => textWidth(tick(time)));
  const slant = longest + 4 > room ? 0.7 * longest : 0;
  const every = slant ? Math.ceil(16 / room) : 1;
  const xAxis = d3.axisBottom(x).tickValues(lineage.times.filter((_, i) => i % every === 0)).tickFormat(tick);
  const title = [options.title, lineage.name].filter(Boolean).join(", ");
  return {x, plot: chartFrame(parent, {...options, title, x, xAxis, slant, xLabel: pageData.timeAxis})};
}

// A line with a point at each time, which is hollow where `filled` says no. `colourAt` may colour the points.
function drawCourse({plot, x}, y, values, colour, {filled = () => true, colourAt = () => colour} = {}) {
  const times = x.domain().filter(time => values[time] !== null);
  const group = plot.append("g").attr("stroke", colour);
  group.append("path").attr("class", "median").attr("d", d3.line().x(x).y(time => y(values[time]))(times));
  group.selectAll("circle").data(times).join("circle").attr("cx", x).attr("cy", time => y(values[time]))
    .attr("r", 4).attr("stroke", colourAt).attr("fill", time => filled(time) ? colourAt(time) : "#fff")
    .append("title").text(time => `${pageData.times[time].name}: ${values[time]}`);
}
