// Charts over time. On a tree, each follows one lineage from its root to a leaf.
"use strict";

// Each lineage has the numbers of its times, and a name unless it is the only one.
function lineages() {
  const {times} = pageData;
  const parents = pageData.network.parents || times.map((_, time) => time - 1);
  const leaves = d3.range(times.length).filter(time => !parents.includes(time));
  const way = time => time < 0 ? [] : [...way(parents[time]), time];
  return leaves.map(leaf => ({times: way(leaf), name: leaves.length > 1 ? `towards ${times[leaf]}` : ""}));
}

function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

// The plot to draw in, and `x`, which takes the number of a time.
function timeFrame(parent, lineage, options) {
  const x = d3.scalePoint().domain(lineage.times).padding(0.3);
  const label = time => shortened(pageData.times[time], 12);
  const room = options.right ? 32 : 44;
  const every = Math.ceil(lineage.times.length * (d3.max(lineage.times, time => label(time).length) + 1) / room);
  const xAxis = d3.axisBottom(x).tickValues(lineage.times.filter((_, i) => i % every === 0)).tickFormat(label);
  const title = [options.title, lineage.name].filter(Boolean).join(", ");
  return {x, plot: chartFrame(parent, {...options, title, x, xAxis, xLabel: "Time"})};
}

// A line with a point at each time, which is hollow where `filled` says no.
function drawCourse({plot, x}, y, values, colour, filled = () => true) {
  const times = x.domain().filter(time => values[time] !== null);
  const group = plot.append("g").attr("stroke", colour);
  group.append("path").attr("class", "median").attr("d", d3.line().x(x).y(time => y(values[time]))(times));
  group.selectAll("circle").data(times).join("circle").attr("cx", x).attr("cy", time => y(values[time]))
    .attr("r", 3.5).attr("fill", time => filled(time) ? colour : "#fff")
    .append("title").text(time => `${pageData.times[time]}: ${values[time]}`);
}
