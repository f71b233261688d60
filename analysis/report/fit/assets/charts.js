// What the charts of a fit's report share: its graph, a frame, and two plain kinds of chart.
"use strict";

const reportGraph = readGraph(pageData.network);
const maxTimePanels = 24;

// The times that get a panel each. The parent's note says if some do not.
function timesInPanels(parent) {
  const every = Math.ceil(pageData.times.length / maxTimePanels);
  if (every > 1) parent.append("p").attr("class", "note").text(`One time in every ${every} is drawn.`);
  return d3.range(0, pageData.times.length, every);
}

const chartRuler = Object.assign(document.createElement("canvas").getContext("2d"), {font: "600 11px system-ui, sans-serif"});

function textWidth(text) {
  return chartRuler.measureText(text).width;
}

// A text that is too wide loses its middle, since long names often differ only at their ends.
function shortened(text, width) {
  const letters = [...text];
  for (let kept = Math.min(letters.length >> 1, 20); textWidth(text) > width && kept > 0; --kept) {
    text = [...letters.slice(0, kept), "…", ...letters.slice(-kept)].join("");
  }
  return text;
}

// Moves label heights apart by `gap`, within [top, bottom].
function spreadLabels(labels, gap, [bottom, top]) {
  labels.sort((a, b) => a.y - b.y);
  labels.reduce((least, label) => (label.y = Math.max(label.y, least)) + gap, top);
  labels.reduceRight((most, label) => (label.y = Math.min(label.y, most)) - gap, bottom);
}

// Appends a figure with axes, and returns the group to draw in. Sets the ranges of `x` and `y`. `slant` is the further
// height that the ticks of x take when set at a slant.
function chartFrame(parent, {title, x, y, xLabel, yLabel, xAxis, yAxis, width = 340, height = 250, right = 16, slant = 0}) {
  const [left, top, bottom] = [54, 10, 42 + slant];
  height += slant;
  x.range([left, width - right]);
  y.range([height - bottom, top]);
  const figure = parent.append("figure");
  if (title) figure.append("h3").text(title);
  const svg = figure.append("svg").attr("viewBox", [0, 0, width, height]).attr("role", "img")
    .attr("aria-label", `${title || "Chart"}: ${yLabel} against ${xLabel}`);
  svg.append("g").attr("class", slant ? "axis slanted" : "axis").attr("transform", `translate(0,${height - bottom})`)
    .call((xAxis || d3.axisBottom(x).ticks(5)).tickSizeOuter(0));
  svg.append("g").attr("class", "axis grid").attr("transform", `translate(${left},0)`)
    .call((yAxis || d3.axisLeft(y).ticks(5)).tickSize(left + right - width).tickPadding(6));
  svg.append("text").attr("class", "label").attr("x", d3.mean(x.range())).attr("y", height - 6).text(xLabel);
  svg.append("text").attr("class", "label").attr("transform", `translate(12,${d3.mean(y.range())}) rotate(-90)`)
    .text(yLabel);
  return svg.append("g");
}

function guideLine(plot, x, y, points) {
  plot.append("path").attr("class", "guide").attr("d", d3.line().x(([a]) => x(a)).y(([, b]) => y(b))(points));
}

// With `uniform`, the values are p-values, and a guide shows the count that each bar should have.
function histogram(parent, {title, values, xLabel, uniform = false}) {
  if (values.length === 0) return;
  const bins = uniform ? 10 : 20;
  const [low, high] = uniform ? [0, 1] : d3.extent(values);
  const x = d3.scaleLinear().domain(low < high ? [low, high] : [low - 0.5, high + 0.5]).nice();
  const [start, end] = x.domain();
  const step = (end - start) / bins;
  const counts = new Array(bins).fill(0);
  for (const value of values) ++counts[Math.max(0, Math.min(bins - 1, Math.floor((value - start) / step)))];
  const y = d3.scaleLinear().domain([0, d3.max(counts)]).nice();
  const yAxis = d3.axisLeft(y).tickValues(y.ticks(5).filter(Number.isInteger)).tickFormat(formatCount);
  const plot = chartFrame(parent, {title, x, y, xLabel, yLabel: "Coefficients", yAxis});
  plot.selectAll("rect").data(counts).join("rect").attr("class", "bar")
    .attr("x", (_, bin) => x(start + bin * step) + 0.5).attr("width", x(start + step) - x(start) - 1)
    .attr("y", y).attr("height", count => y(0) - y(count));
  if (uniform) guideLine(plot, x, y, [[0, values.length / bins], [1, values.length / bins]]);
}

// Points have x, y and a name. `guide(x, y)` gives the corners of a dashed line from the two domains.
function scatter(parent, {points, xLabel, yLabel, guide}) {
  if (points.length === 0) return;
  const [x, y] = ["x", "y"].map(axis =>
    d3.scaleLinear().domain(d3.extent([0, ...points.map(point => point[axis])])).nice());
  const plot = chartFrame(parent, {x, y, xLabel, yLabel, width: 520, height: 340});
  guideLine(plot, x, y, guide(x.domain(), y.domain()));
  plot.selectAll("circle").data(points).join("circle").attr("class", "point")
    .attr("r", points.length > 2000 ? 1.6 : 2.6)
    .attr("cx", point => x(point.x)).attr("cy", point => y(point.y)).append("title").text(point => point.name);
}
