// One of an inference's pairs over time, chosen by a search or from the table of changes.
"use strict";

const maxListedPairs = 500;

function drawExpression(parent, lineage, link) {
  const {ofCounts, means} = pageData.network.expression;
  const genes = [link.source, link.target].map(({name, number}, i) => ({name, values: means[number], colour: ["#332288", "#117733"][i]}));
  const y = d3.scaleLinear().domain(d3.extent([0, ...genes.flatMap(gene => gene.values)])).nice();
  const frame = timeFrame(parent, lineage, {title: "Expression", y, yLabel: ofCounts ? "Mean count in a cell" : "Mean value", right: 60});
  const last = lineage.times.at(-1);
  const labels = genes.map(gene => ({...gene, y: y(gene.values[last])}));
  spreadLabels(labels, 13, y.range());
  for (const {name, values, colour, y: height} of labels) {
    drawCourse(frame, y, values, colour);
    frame.plot.append("text").attr("x", frame.x(last) + 8).attr("y", height).attr("dy", "0.35em").attr("fill", colour)
      .attr("font-weight", 600).text(shortened(name, 64));
  }
}

function drawPairCharts(link) {
  const own = pageData.inference.replicates?.pairs[`${link.source.number} ${link.target.number}`] || [];
  const parent = d3.select("#pair-charts").text("");
  const filled = time => link.weights[time] !== 0;
  for (const lineage of lineages()) {
    const chance = d3.scaleLinear();
    drawCourse(timeFrame(parent, lineage, {title: "Probability", y: chance, yLabel: "Probability of an edge"}),
      chance, link.probabilities, geneInk, {filled});
    const y = d3.scaleLinear().domain(d3.extent([0, ...link.means, ...link.low || [], ...link.high || [], ...own])).nice();
    const frame = timeFrame(parent, lineage, {title: "Weight", y, yLabel: "Weight", right: replicateRoom()});
    guideLine(frame.plot, frame.x, y, lineage.times.map(time => [time, 0]));
    if (link.low) {
      const band = d3.area().x(frame.x).y0(time => y(link.low[time])).y1(time => y(link.high[time]));
      frame.plot.append("path").attr("class", "band").attr("fill", geneInk).attr("d", band(lineage.times))
        .attr("stroke", geneInk).attr("stroke-opacity", 0.2);
    }
    drawReplicates(frame, y, own);
    const colourAt = time => link.means[time] === 0 ? geneInk : signColour(link.means[time]);
    drawCourse(frame, y, link.means, "#8894a0", {filled, colourAt});
    if (pageData.network.expression) drawExpression(parent, lineage, link);
  }
}

function pairWords(link) {
  const {change, weights} = link;
  return `${pairName(link)} is called at ${weights.filter(Boolean).length} of ${counted(weights.length, "time")}. ` + (change
    ? `It changes with probability ${formatProbability(change.probability)}, and most likely ${changeWords(change)}.`
    : "It is not called as changing: as coming, going or turning. That does not say that its strength stays the same, and its " +
      `weight runs from ${d3.extent(link.means).map(d3.format(".2f")).join(" to ")}.`) +
    (pageData.inference.replicates ? " Grey marks are the weights in single replicates." : "");
}

// The text is a gene or a pair, in either order and with any separator. The whole name of a gene finds only that gene.
function pairsMatching(pairs, text) {
  const bare = name => searchWords(name).join("").replaceAll("-", "");
  const known = new Set(reportGraph.nodes.map(node => bare(node.name)));
  const has = (name, word) => known.has(word) ? name === word : name.includes(word);
  const [whole, first, second] = [text, ...searchWords(text)].map(bare);
  const fits = (a, b) => has(a, whole) || a + b === whole || (second && !known.has(whole) && has(a, first) && has(b, second));
  return text.trim() === "" ? pairs : pairs.filter(({source, target}) => {
    const [a, b] = [bare(source.name), bare(target.name)];
    return fits(a, b) || fits(b, a);
  });
}

function linkChanges(pairs) {
  const held = new Set(pairs.map(pairName));
  for (const cell of document.querySelectorAll("#changes td:first-child")) {
    const pair = cell.textContent;
    if (held.has(pair)) cell.replaceChildren(newElement("a", {href: "#pair-choice", onclick: () => pageState.set({pair, pairs: ""})}, pair));
  }
}

document.addEventListener("DOMContentLoaded", () => {
  if (!reportGraph.called || reportGraph.links.length === 0) return;
  const pairs = [...reportGraph.links].sort((a, b) => a.rank - b.rank);
  const menu = document.getElementById("pair");
  linkChanges(pairs);
  pageState.declare({pairs: "", pair: ""});
  pageState.bind(document.getElementById("pair-filter"), "pairs");
  menu.addEventListener("change", () => pageState.set({pair: menu.value}));
  let drawn = null;
  pageState.watch(["pairs", "pair"], state => {
    const found = pairsMatching(pairs, state.pairs);
    const chosen = found.find(link => pairName(link) === state.pair) || found[0];
    const listed = found.filter((link, place) => place < maxListedPairs || link === chosen);
    d3.select(menu).selectAll("option").data(listed).join("option").attr("value", pairName)
      .text(link => pairName(link) + (link.change ? " (changes)" : ""));
    Object.assign(menu, {selectedIndex: listed.indexOf(chosen), hidden: !chosen});
    d3.select("#pair-count").text((listed.length < found.length ? `${listed.length} of ` : "") + counted(found.length, "pair"));
    d3.select("#pair-figures").property("hidden", !chosen);
    d3.select("#pair-words").text(chosen ? pairWords(chosen) : `No called pair in this report matches “${state.pairs.trim()}”.`);
    if (!chosen || chosen === drawn) return;
    drawn = chosen;
    drawPairCharts(chosen);
    showCells(chosen);
  });
});
