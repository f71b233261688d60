// The parts of network.html that describe what the canvas shows.
"use strict";

const maxListedNeighbours = 100;

function statusText({state, graph, edges, links, changes, from}) {
  if (changes) {
    const count = kind => formatCount(edges.filter(link => changes.get(link) === kind).length);
    return `From ${graph.times[from]} to ${graph.times[state.time]}: ${count("gained")} gained, ${count("lost")} lost, ` +
      `${count("flipped")} changed sign`;
  }
  const when = state.time === null ? "All times" : timeTitle(graph, state.time);
  const unconfirmed = edges.filter(link => !link.confirmed).length;
  let text = `${when}: ${counted(edges.length, "edge")} among ${counted(adjacency(edges).size, "gene")}`;
  if (unconfirmed > 0) text += `, ${formatCount(unconfirmed)} unconfirmed`;
  if (state.since === "parent" && state.time !== null) text += ". No time comes before it.";
  if (links.length === 0 && graph.links.length > 0 && !graph.called) text += ". Lower the threshold to see some.";
  return text;
}

function showStatus(view) {
  d3.select("#status").text(statusText(view) + (view.arranging ? " (arranging…)" : ""));
  d3.select("#since-note").text(!view.changes ? "" : view.graph.called
    ? "Coloured pairs are called as changing, and differ between these two times."
    : "Coloured pairs pass the threshold at one time, and are under half of it or opposite at the other. That is no test.");
  showLegend(d3.select("#legend"), view.scene());
}

// The number of edges at every threshold or rate, on the slider's own axis.
function showSweep({state, allowed, graph}, scale) {
  const [width, height, thumb] = [300, 56, 8];
  const size = graph.called ? link => state.time === null ? d3.min(link.rates) : link.rates[state.time]
    : link => Math.abs(weightAt(link, state.time));
  const sizes = Float64Array.from(allowed, size).sort();
  const points = d3.range(101).map(step => {
    const below = d3.bisectRight(sizes, scale.threshold(step / 100));
    return [step / 100, graph.called ? below : sizes.length - below];
  });
  const x = d3.scaleLinear().range([thumb, width - thumb]);
  const y = d3.scaleSymlog().domain([0, Math.max(1, allowed.length)]).range([height, 2]);
  const at = x(scale.position(graph.called ? state.fdr : state.threshold));
  const svg = d3.select("#sweep").text("");
  svg.append("path").attr("d", d3.area().x(([p]) => x(p)).y0(height).y1(([, count]) => y(count))(points));
  svg.append("line").attr("x1", at).attr("x2", at).attr("y2", height);
  svg.append("text").attr("x", graph.called ? thumb : width).attr("y", 11).attr("text-anchor", graph.called ? null : "end")
    .text("edges, log scale");
}

// The selected gene's neighbours, with the weight at each time, whether or not it is an edge then.
function showGene(view) {
  const {state: {focus, threshold, fdr, time}, graph} = view;
  const panel = d3.select("#gene").text("");
  if (!focus) return;
  const links = view.linksOf.get(focus) || [];
  panel.append("h2").text(focus.name);
  let summary = `${counted(links.length, "neighbour")} over all times.`;
  if (links.length > maxListedNeighbours) summary += ` These are the ${maxListedNeighbours} strongest.`;
  if (focus.module) summary += ` It is in module ${focus.module}.`;
  if (!focus.fitted) summary += " This gene has no fit of its own.";
  panel.append("p").attr("class", "note").text(summary);
  if (links.length === 0) return;

  const table = panel.append("div").attr("class", "scroll").append("table");
  table.append("tr").selectAll("th").data(["Time", ...graph.times]).join("th").text(label => label)
    .classed("now", (_, column) => column - 1 === time);
  const strongest = d3.max(links, link => d3.max(link.means, Math.abs)) || 1;
  const shade = weight => d3.interpolateRgb("#fff", weight > 0 ? signColours.positive : signColours.negative)(
    0.6 * Math.abs(weight) / strongest);
  const format = graph.times.length <= 5 ? d3.format(".2f") : () => "";
  for (const link of links.slice(0, maxListedNeighbours)) {
    const neighbour = otherEnd(link, focus);
    const row = table.append("tr");
    row.append("th").append("button").attr("type", "button").text(neighbour.name + (link.changeRate <= fdr ? " Δ" : ""))
      .style("font-style", link.confirmed ? null : "italic").on("click", () => view.goTo(neighbour));
    row.selectAll("td").data(link.means).join("td").style("background", shade).text(format)
      .classed("edge", (_, t) => Math.abs(link.weights[t]) > threshold)
      .attr("title", (weight, t) => formatWeight(weight) + (graph.called ? `, probability ${link.probabilities[t]}` : ""));
  }
  panel.append("p").attr("class", "note").text(graph.called
    ? "Weights, underlined where the edge is called. Only pairs marked Δ are called as changing."
    : "Weights, underlined where they pass the threshold. Passing it at one time only shows no change.");
}
