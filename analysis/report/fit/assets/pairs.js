// An inference's changes, and one pair over time with the cells behind it.
"use strict";

const formatProbability = d3.format(".2f");

function pairName(pair) {
  return pair.genes.join(" – ");
}

function drawPairCharts(pair) {
  const parent = d3.select("#pair-charts").text("");
  const colour = signColours.positive;
  for (const lineage of lineages()) {
    const chance = d3.scaleLinear();
    drawCourse(timeFrame(parent, lineage, {title: "Probability", y: chance, yLabel: "Probability of an edge"}),
      chance, pair.probability, colour, time => pair.called[time]);
    const y = d3.scaleLinear().domain(d3.extent([0, ...pair.weight, ...pair.low, ...pair.high])).nice();
    const frame = timeFrame(parent, lineage, {title: "Weight", y, yLabel: "Weight"});
    guideLine(frame.plot, frame.x, y, lineage.times.map(time => [time, 0]));
    if (pair.low.length > 0) {
      const band = d3.area().x(frame.x).y0(time => y(pair.low[time])).y1(time => y(pair.high[time]));
      frame.plot.append("path").attr("class", "band").attr("fill", colour).attr("d", band(lineage.times))
        .attr("stroke", colour).attr("stroke-opacity", 0.3);
    }
    drawCourse(frame, y, pair.weight, colour, time => pair.called[time]);
  }
}

// Null if a gene does not vary.
function correlationOf(points) {
  const [meanX, meanY] = [0, 1].map(axis => d3.mean(points, point => point[axis]));
  const spread = Math.sqrt(d3.sum(points, ([x]) => (x - meanX) ** 2) * d3.sum(points, ([, y]) => (y - meanY) ** 2));
  return spread > 0 ? d3.sum(points, ([x, y]) => (x - meanX) * (y - meanY)) / spread : null;
}

function drawPairCells(pair, cells) {
  const parent = d3.select("#pair-cells").text("");
  const values = pair.numbers.map(gene =>
    cells.values[gene].match(/../g).map(digits => (parseInt(digits, 16) - 128) / cells.steps));
  const [x, y] = values.map(all => d3.scaleLinear().domain(d3.extent([-2, 2, ...all])).nice());
  const rest = d3.zip(...values);
  const every = Math.ceil(cells.sizes.length / maxTimePanels);
  cells.sizes.forEach((size, time) => {
    const points = rest.splice(0, size);
    if (time % every > 0) return;
    const [xLabel, yLabel] = pair.genes.map(name => shortened(name, 24));
    const title = timeTitle(pageData.network, time);
    const plot = chartFrame(parent, {title, x, y, xLabel, yLabel, width: 240, height: 220});
    const r = correlationOf(points);
    const shown = size < cells.of[time] ? `${size} of ${counted(cells.of[time], "cell")}` : counted(size, "cell");
    parent.select("figure:last-child h3").append("small")
      .text(r === null ? shown : `r = ${formatProbability(r)}, ${shown}`);
    plot.selectAll("circle").data(points).join("circle").attr("class", "point").attr("r", 2.2)
      .attr("cx", ([a]) => x(a)).attr("cy", ([, b]) => y(b));
  });
}

function showPair(pair) {
  const {cells} = pageData.inference;
  const times = pair.called.filter(Boolean).length;
  const change = pair.change
    ? `It changes with probability ${formatProbability(pair.change.probability)}, and most likely ${pair.change.words}.`
    : "It is not called as changing.";
  d3.select("#pair-words").text(`${pairName(pair)} is called at ${times} of ${counted(pair.called.length, "time")}. ${change}`);
  drawPairCharts(pair);
  if (cells) drawPairCells(pair, cells);
}

function listChanges(changing, choose) {
  const table = d3.select("#changes").append("table");
  table.append("thead").append("tr").selectAll("th").data(["Pair", "Changes", "Likeliest change", "In that step"])
    .join("th").text(text => text);
  const rows = table.append("tbody").selectAll("tr").data(changing).join("tr");
  rows.append("td").append("a").attr("href", "#pair-filter").text(pairName).on("click", choose);
  rows.append("td").attr("class", "number").text(({change}) => formatProbability(change.probability));
  rows.append("td").text(({change}) => change.words);
  rows.append("td").attr("class", "number").text(({change}) => formatProbability(change.step));
  const all = pageData.inference.changes;
  d3.select("#changes-note").text(`Both numbers are probabilities. changes.csv has ${
    changing.length < all ? `all ${formatCount(all)} pairs; these are the first ${changing.length}` : "the same rows"}.`);
}

document.addEventListener("DOMContentLoaded", () => {
  if (!pageData.inference || pageData.inference.pairs.length === 0) return;
  const {pairs, total, cells} = pageData.inference;
  const [filter, menu] = [d3.select("#pair-filter"), d3.select("#pair")];
  let listed = pairs;
  const list = chosen => {
    const text = filter.property("value").trim().toLowerCase();
    listed = pairs.filter(pair => pair.genes.some(name => name.toLowerCase().includes(text)));
    menu.selectAll("option").data(listed).join("option").text(pair => pairName(pair) + (pair.change ? " (changes)" : ""));
    menu.property("selectedIndex", Math.max(0, listed.indexOf(chosen)));
    if (listed.length > 0) return showPair(chosen || listed[0]);
    d3.selectAll("#pair-charts, #pair-cells").text("");
    d3.select("#pair-words").text("No pair in this report has that gene.");
  };
  filter.on("input", () => list());
  menu.on("change", () => showPair(listed[menu.property("selectedIndex")]));
  listChanges(pairs.filter(pair => pair.change), pair => {
    filter.property("value", "");
    list(pair);
  });
  if (pairs.length < total) d3.select("#pair-note").text(`The report holds ${pairs.length} of ${counted(total, "pair")}.`);
  if (!cells) d3.select("#cells-note").remove();
  list();
});
