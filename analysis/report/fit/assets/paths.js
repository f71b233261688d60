// A panel per target, with the path of each of its strongest predictors.
"use strict";

// After Okabe and Ito, without their yellow, which is too faint for a line.
const pathColours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#26323c"];
const firstPanels = 12;

function pathPeak(path) {
  return d3.max(path.median, Math.abs);
}

// Moves label heights apart by `gap`, within [top, bottom].
function spreadLabels(labels, gap, [bottom, top]) {
  labels.sort((a, b) => a.y - b.y);
  labels.reduce((least, label) => (label.y = Math.max(label.y, least)) + gap, top);
  labels.reduceRight((most, label) => (label.y = Math.min(label.y, most)) - gap, bottom);
}

function drawPath(group, path, x, y, colour) {
  // A single time is drawn as a short level line, so that its band has a width.
  const single = path.median.length === 1;
  const widened = values => single ? [values[0], values[0]] : values;
  const at = (_, t) => single ? x(0) + (t ? 12 : -12) : x(t);
  const line = d3.line().x(at).y(y);
  const area = d3.area().x(at).y0(([low]) => y(low)).y1(([, high]) => y(high));
  group.append("title").text(`${path.predictor}: ${path.median.map(formatWeight).join(", ")}`);
  if (path.q05.length > 0) {
    group.append("path").attr("class", "band").attr("fill", colour)
      .attr("d", area(widened(d3.zip(path.q05, path.q95))));
  }
  group.append("path").attr("class", "median").attr("stroke", colour).attr("d", line(widened(path.median)));
  if (path.half_median.length > 0) {
    group.append("path").attr("class", "half").attr("stroke", colour).attr("d", line(widened(path.half_median)));
  }
}

// The target at the times of one lineage.
function alongLineage(target, times) {
  const cut = values => values.length > 0 ? times.map(time => values[time]) : values;
  return {...target, paths: target.paths.map(path =>
    ({...path, median: cut(path.median), q05: cut(path.q05), q95: cut(path.q95),
      half_median: cut(path.half_median)}))};
}

// An inference starts with the targets of its changes and its surest pairs.
function orderedTargets() {
  const names = pageData.inference ? pageData.inference.pairs.flatMap(pair => pair.genes) : [];
  const rank = ({name}) => (names.indexOf(name) + 1) || names.length + 1;
  return [...pageData.targets].sort((a, b) => rank(a) - rank(b));
}

function drawTarget(parent, target, times) {
  const {threshold} = pageData;
  const strong = target.paths.filter(path => pathPeak(path) > threshold);
  const named = (strong.length > 0 ? strong : target.paths.slice(0, 1)).slice(0, pathColours.length);
  const values = [...target.paths.flatMap(path => path.median), ...named.flatMap(path => [...path.q05, ...path.q95])];
  const x = d3.scalePoint().domain(d3.range(times.length)).padding(0.1);
  const y = d3.scaleLinear().domain(d3.extent([0, threshold, ...values])).nice();
  const longest = Math.min(12, d3.max(times, label => label.length));
  const every = Math.ceil(times.length * (longest + 1) / 30);
  const xAxis = d3.axisBottom(x).tickValues(d3.range(0, times.length, every)).tickFormat(t => shortened(times[t], 12));
  const plot = chartFrame(parent, {title: target.name, x, y, xAxis, xLabel: "Time", yLabel: "Coefficient", right: 92});
  guideLine(plot, x, y, [[0, 0], [times.length - 1, 0]]);

  for (const path of target.paths.slice(named.length)) {
    drawPath(plot.append("g").attr("class", "series minor"), path, x, y, "#8894a0");
  }
  const labels = named.map((path, i) => ({path, colour: pathColours[i], y: y(path.median[times.length - 1])}));
  spreadLabels([...labels], 13, y.range());
  for (const {path, colour, y: height} of labels.reverse()) {
    const group = plot.append("g").attr("class", "series");
    drawPath(group, path, x, y, colour);
    group.append("text").attr("x", x.range()[1] + 3).attr("y", height).attr("dy", "0.35em").attr("fill", colour)
      .text(shortened(path.predictor, 13));
  }
}

document.addEventListener("DOMContentLoaded", () => {
  if (pageData.targets.length === 0) return;
  const [filter, more] = [d3.select("#target-filter"), d3.select("#all-targets")];
  const ways = lineages();
  const lineage = d3.select("#lineage").property("hidden", ways.length === 1);
  lineage.selectAll("option").data(ways).join("option").text(way => way.name);
  let limit = firstPanels;
  const show = () => {
    const text = filter.property("value").trim().toLowerCase();
    const targets = orderedTargets().filter(target => target.name.toLowerCase().includes(text));
    const panels = d3.select("#paths").text(targets.length > 0 ? "" : "No target in this report has that name.");
    const {times} = ways[lineage.property("selectedIndex")];
    for (const target of targets.slice(0, limit)) {
      drawTarget(panels, alongLineage(target, times), times.map(time => pageData.times[time]));
    }
    more.property("hidden", targets.length <= limit).text(`Show all ${targets.length} targets`);
  };
  filter.on("input", show);
  lineage.on("change", show);
  more.on("click", () => {
    limit = Infinity;
    show();
  });
  show();
});
