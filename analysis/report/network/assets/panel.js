// The parts of network.html that describe what the canvas shows.
"use strict";

const maxListedNeighbours = 100;

function showStatus({state, graph, edges, links, arranging}) {
  const when = state.time === null ? "All times" : `Time ${graph.times[state.time]}`;
  const unconfirmed = edges.filter(link => !link.confirmed).length;
  let text = `${when}: ${counted(edges.length, "edge")} among ${counted(adjacency(edges).size, "gene")}`;
  if (unconfirmed > 0) text += `, ${formatCount(unconfirmed)} unconfirmed`;
  if (links.length === 0 && graph.links.length > 0) text += ". Lower the threshold to see some.";
  d3.select("#status").text(arranging ? `${text} (arranging…)` : text);
  d3.select("#idle-key").text(state.focus ? `no edge to ${state.focus.name} now` : "no edge now");
}

// The number of edges at every threshold, on the slider's own axis.
function showSweep({state, allowed}, scale) {
  const [width, height, thumb] = [300, 56, 8];
  const sizes = Float64Array.from(allowed, link => Math.abs(weightAt(link, state.time))).sort();
  const points = d3.range(101).map(step =>
    [step / 100, sizes.length - d3.bisectRight(sizes, scale.threshold(step / 100))]);
  const x = d3.scaleLinear().range([thumb, width - thumb]);
  const y = d3.scaleSymlog().domain([0, Math.max(1, allowed.length)]).range([height, 2]);
  const at = x(scale.position(state.threshold));
  const svg = d3.select("#sweep").text("");
  svg.append("path").attr("d", d3.area().x(([p]) => x(p)).y0(height).y1(([, count]) => y(count))(points));
  svg.append("line").attr("x1", at).attr("x2", at).attr("y2", height);
  svg.append("text").attr("x", width).attr("y", 11).attr("text-anchor", "end").text("edges, log scale");
}

// The selected gene's neighbours, with the weight at each time.
function showGene(view) {
  const {state: {focus, threshold, time}, graph} = view;
  const panel = d3.select("#gene").text("");
  if (!focus) return;
  const links = view.linksOf.get(focus) || [];
  panel.append("h2").text(focus.name);
  let summary = `${counted(links.length, "neighbour")} over all times.`;
  if (links.length > maxListedNeighbours) summary += ` These are the ${maxListedNeighbours} strongest.`;
  if (!focus.fitted) summary += " This gene has no fit of its own.";
  panel.append("p").attr("class", "note").text(summary);
  if (links.length === 0) return;

  const table = panel.append("div").attr("class", "scroll").append("table");
  table.append("tr").selectAll("th").data(["Time", ...graph.times]).join("th").text(label => label)
    .classed("now", (_, column) => column - 1 === time);
  const shade = weight => d3.interpolateRgb("#fff", weight > 0 ? signColours.positive : signColours.negative)(
    0.12 + 0.5 * Math.abs(weight) / links[0].strength);
  const format = graph.times.length <= 5 ? d3.format(".2f") : () => "";
  for (const link of links.slice(0, maxListedNeighbours)) {
    const neighbour = otherEnd(link, focus);
    const row = table.append("tr");
    row.append("th").append("button").attr("type", "button").text(neighbour.name)
      .style("font-style", link.confirmed ? null : "italic").on("click", () => view.goTo(neighbour));
    row.selectAll("td").data(link.weights).join("td").filter(weight => Math.abs(weight) > threshold)
      .style("background", shade).attr("title", formatWeight).text(format);
  }
}
