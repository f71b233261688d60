// The network at each time, side by side: the whole of it, or the part around one target.
"use strict";

const maxTimePanels = 24;

// Around a gene: its own edges, confirmed or not, and the confirmed ones between its neighbours.
function reportedLinks(graph, threshold, focus) {
  const links = edgesAt(graph.links, threshold);
  if (!focus) return links.filter(link => link.confirmed);
  const near = adjacency(touching(links, focus));
  return links.filter(({source, target, confirmed}) =>
    source === focus || target === focus || (confirmed && near.has(source) && near.has(target)));
}

function drawTimes(graph, links, places, threshold, focus) {
  const every = Math.ceil(graph.times.length / maxTimePanels);
  const parent = d3.select("#times").text("").classed("many", graph.times.length > 4);
  const panels = d3.range(0, graph.times.length, every).map(time => {
    const edges = edgesAt(links, threshold, time);
    const figure = parent.append("figure");
    figure.append("h3").text(`${timeTitle(graph, time)} `).append("small").text(counted(edges.length, "edge"));
    return {time, edges, canvas: figure.append("canvas").attr("role", "img").attr("aria-label", "Network").node()};
  });
  if (every > 1) parent.append("p").attr("class", "note").text(`One time in every ${every} is drawn.`);
  const scene = {linksOf: adjacency(links), strongest: graph.strongest, palette: graph.palette};
  for (const {time, edges, canvas} of panels) {
    const transform = fitTransform([...places.values()], canvas.clientWidth, canvas.clientHeight);
    paintNetwork(canvas, {...scene, places, transform, edges, time, focus}, 11);
  }
  showLegend(d3.select("#legend"), {...scene, edges: links});
}

document.addEventListener("DOMContentLoaded", () => {
  if (pageData.targets.length === 0) return;
  const graph = readGraph(pageData.network);
  let threshold = Math.max(pageData.called ? 0 : pageData.threshold, graph.floor);
  const scale = thresholdScale(graph, threshold);
  const nodeNamed = new Map(graph.nodes.map(node => [node.name, node]));
  const choices = [null, ...pageData.targets.map(({name}) => nodeNamed.get(name) || {name})];
  const centre = d3.select("#centre");
  centre.selectAll("option").data(choices).join("option").text(node => node ? `Around ${node.name}` : "Whole network");
  // The whole network comes first only where a small panel can show it.
  const edges = edgesAt(graph.links, threshold);
  const wholeFirst = edges.length <= (pageData.called ? 400 : 150) && !mostlyUnconfirmed(edges);
  centre.property("selectedIndex",
    wholeFirst ? 0 : Math.max(0, choices.findIndex(node => touching(edges, node).length > 0)));

  let stop = () => {};
  const show = () => {
    const focus = choices[centre.property("selectedIndex")];
    const [links, shownThreshold] = [reportedLinks(graph, threshold, focus), threshold];
    stop();
    if (links.length === 0) return d3.select("#times")
      .text(pageData.called && threshold === 0 ? "No edge is called." : "No edge at this threshold.");
    stop = arrange(links, places => drawTimes(graph, links, places, shownThreshold, focus));
  };
  const label = d3.select("#threshold-value").text(threshold);
  centre.on("change", show);
  d3.select("#threshold").property("value", scale.position(threshold)).on("change", show)
    .on("input", () => label.text(threshold = scale.threshold(+d3.event.target.value)));
  show();
});
