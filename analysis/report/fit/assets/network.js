// The network at each time, side by side: the whole of it, or the part around one target.
"use strict";

// Around a gene: its own edges, confirmed or not, and the confirmed ones between its neighbours.
function reportedLinks(graph, threshold, focus) {
  const links = edgesAt(graph.links, threshold);
  if (!focus) return links.filter(link => link.confirmed);
  const near = adjacency(touching(links, focus));
  return links.filter(({source, target, confirmed}) =>
    source === focus || target === focus || (confirmed && near.has(source) && near.has(target)));
}

function drawTimes(graph, links, places, threshold, focus) {
  const parent = d3.select("#times").text("").classed("many", pageData.times.length > 4);
  const panels = timesInPanels(parent).map(time => {
    const edges = edgesAt(links, threshold, time);
    const figure = parent.append("figure");
    figure.append("h3").text(`${pageData.times[time].title} `).append("small").text(counted(edges.length, "edge"));
    return {time, edges, canvas: figure.append("canvas").attr("role", "img").attr("aria-label", "Network").node()};
  });
  const scene = {linksOf: adjacency(links), strongest: graph.strongest, palette: graph.palette};
  for (const {time, edges, canvas} of panels) {
    const transform = fitTransform([...places.values()], canvas.clientWidth, canvas.clientHeight);
    paintNetwork(canvas, {...scene, places, transform, edges, time, focus}, 11);
  }
  showLegend(d3.select("#legend"), {...scene, edges: links});
}

document.addEventListener("DOMContentLoaded", () => {
  if (pageData.targets.length === 0) return;
  const graph = reportGraph;
  const start = Math.max(graph.called ? 0 : pageData.threshold, graph.floor);
  const steps = thresholdSteps(graph, start);
  const names = pageData.targets.map(target => target.name);
  const centre = d3.select("#centre");
  centre.selectAll("option").data(["", ...names]).join("option").attr("value", name => name)
    .text(name => name ? `Around ${name}` : "Whole network");
  // The whole network comes first only where a small panel can show it.
  const edges = edgesAt(graph.links, start);
  const wholeFirst = edges.length <= (graph.called ? 400 : 150) && !mostlyUnconfirmed(edges);
  const joined = new Set([...adjacency(edges).keys()].map(node => node.name));
  pageState.declare({around: wholeFirst ? "" : names.find(name => joined.has(name)) || "", threshold: start});
  pageState.bind(centre.node(), "around");

  const [slider, label] = ["threshold", "threshold-value"].map(id => document.getElementById(id));
  slider.max = steps.length - 1;
  slider.addEventListener("input", () => label.textContent = steps[slider.value]);
  slider.addEventListener("change", () => pageState.set({threshold: steps[slider.value]}));
  let stop = () => {};
  pageState.watch(["around", "threshold"], state => {
    const [focus, threshold] = [nodeNamed(graph, state.around), Math.max(state.threshold, graph.floor)];
    const links = reportedLinks(graph, threshold, focus);
    slider.value = nearestStep(steps, threshold);
    slider.setAttribute("aria-valuetext", threshold);
    label.textContent = threshold;
    d3.select("#times-choice").text(`${focus ? `Around ${focus.name}` : "The whole network"}, with weights above ${threshold}.`);
    stop();
    if (links.length > 0) {
      stop = arrange(links, places => drawTimes(graph, links, places, threshold, focus));
    } else {
      d3.select("#legend").text("");
      d3.select("#times").text(graph.called && threshold === 0 ? "No edge is called." : "No edge at this threshold.");
    }
  });
});
