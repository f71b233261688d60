// The network as both pages hold it. Names only ever reach a page as text, never as markup.
"use strict";

const signColours = {positive: "#0072b2", negative: "#d55e00"};
const formatCount = d3.format(",");
const formatWeight = d3.format(".3~g");

function counted(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

// Links are strongest first. An unconfirmed link rests on one gene's fit, because the other has none.
function readGraph(data) {
  const nodes = data.genes.map((name, i) => ({name, fitted: data.fitted[i] === 1}));
  const read = (rows, confirmed) => rows.map(([a, b, weights]) =>
    ({source: nodes[a], target: nodes[b], weights, strength: d3.max(weights, Math.abs), confirmed}));
  const links = read(data.links, true).concat(read(data.unconfirmed, false));
  links.sort((a, b) => b.strength - a.strength);
  return {nodes, links, times: data.times, floor: data.floor, strongest: links.length ? links[0].strength : 1};
}

// The links that are an edge at one time or, where `time` is null, at any time.
function edgesAt(links, threshold, time = null) {
  return links.filter(link => (time === null ? link.strength : Math.abs(link.weights[time])) > threshold);
}

function mostlyUnconfirmed(links) {
  return 2 * links.filter(link => !link.confirmed).length > links.length;
}

function otherEnd(link, node) {
  return link.source === node ? link.target : link.source;
}

function touching(links, node) {
  return links.filter(link => link.source === node || link.target === node);
}

// Maps each node that has a link to its links.
function adjacency(links) {
  const linksOf = new Map();
  for (const link of links) {
    for (const node of [link.source, link.target]) {
      if (!linksOf.has(node)) linksOf.set(node, []);
      linksOf.get(node).push(link);
    }
  }
  return linksOf;
}

// Maps a slider's 0..1 to a threshold, with most of the travel on the small ones, where most edges lie.
function thresholdScale(graph, start) {
  const top = Math.max(graph.strongest, start, graph.floor * 1.01);
  const scale = d3.scalePow().exponent(0.5).domain([graph.floor, top]).clamp(true);
  return {
    position: scale,
    threshold: position => position >= 1 ? top : Math.max(graph.floor, +scale.invert(position).toPrecision(3)),
  };
}
