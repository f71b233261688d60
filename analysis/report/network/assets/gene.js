// The answer to a search in network.html: a gene's neighbours, or why there are none.
"use strict";

const [maxListedNeighbours, maxSuggestions] = [100, 12];

function geneButton(parent, node, choose) {
  return parent.append("button").attr("type", "button").attr("class", "gene").text(node.name).on("click", () => choose(node));
}

// Genes in the picture whose names contain the text.
function suggestGenes(panel, {linksOf}, text, choose) {
  const place = node => node.name.toLowerCase().indexOf(text.toLowerCase());
  const similar = [...linksOf.keys()].filter(node => place(node) >= 0)
    .sort((a, b) => place(a) - place(b) || a.name.length - b.name.length);
  if (similar.length === 0) return;
  const list = panel.append("p").attr("class", "similar").text("Similar names: ");
  for (const node of similar.slice(0, maxSuggestions)) geneButton(list, node, choose);
  if (similar.length > maxSuggestions) list.append("span").text(`and ${formatCount(similar.length - maxSuggestions)} more`);
}

// With the weight at each time, whether or not it is an edge then.
function listNeighbours(panel, {graph, focus, linksOf, cut, threshold}, choose) {
  const {times, timeColumn} = pageData;
  const links = linksOf.get(focus);
  let summary = `${counted(links.length, "neighbour")} over all times.`;
  if (links.length > maxListedNeighbours) summary += ` These are the ${maxListedNeighbours} strongest.`;
  if (focus.module) summary += ` It is in module ${focus.module}.`;
  if (!focus.fitted) summary += " This gene has no fit of its own.";
  panel.append("h2").text(focus.name);
  panel.append("p").attr("class", "note").text(summary);

  const table = panel.append("div").attr("class", "scroll").append("table");
  const heading = table.append("tr").attr("class", "times");
  heading.append("th").text(timeColumn);
  for (const time of times) heading.append("th").attr("title", time.title).text(isBranched() ? time.label : time.tick);
  const means = graph.expression?.means[focus.number];
  if (means) {
    const row = table.append("tr").attr("class", "expression");
    row.append("th").text(graph.expression.ofCounts ? "mean count" : "mean value");
    row.selectAll("td").data(means).join("td").text(mean => d3.format(Math.abs(mean) < 10 ? ".2f" : ".3~s")(mean));
  }
  const strongest = d3.max(links, link => d3.max(link.means, Math.abs)) || 1;
  const shade = weight => d3.interpolateRgb("#fff", signColour(weight))(0.6 * Math.abs(weight) / strongest);
  for (const link of links.slice(0, maxListedNeighbours)) {
    const row = table.append("tr");
    const name = row.append("th");
    geneButton(name, otherEnd(link, focus), choose).style("font-style", link.confirmed ? null : "italic");
    if (isChanging(link, cut)) name.append("span").attr("title", changeWords(link.change)).text(" Δ");
    row.selectAll("td").data(link.means).join("td").style("background", shade).text(d3.format(".2f"))
      .classed("edge", (_, t) => Math.abs(link.weights[t]) > threshold)
      .attr("title", (weight, t) => formatWeight(weight) + (graph.called ? `, probability ${link.probabilities[t]}` : ""));
  }
  panel.append("p").attr("class", "note").text(graph.called
    ? "Weights, underlined where the edge is called. Only pairs marked Δ are called as coming, going or turning."
    : "Weights, underlined where they pass the threshold. Passing it at one time only shows no change.");
}

// `choose(node)` opens another gene.
function showGene(shown, choose) {
  const {graph, named, focus} = shown;
  const text = pageState.values.gene.trim();
  const panel = d3.select("#gene").text("");
  if (focus) return listNeighbours(panel, shown, choose);
  if (text === "") return;
  const where = pageData.isPart || pageData.limitNote ? " in the part of the network that this page holds" : "";
  panel.append("p").text(!named ? `No gene named ${text} is among the ${formatCount(graph.nodes.length)} that were used.`
    : `${named.name} has no edge at this ${graph.called ? "rate" : "threshold"}${where}.` +
      (named.fitted ? "" : " It has no fit of its own."));
  suggestGenes(panel, shown, text, choose);
}
