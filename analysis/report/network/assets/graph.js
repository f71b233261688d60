// The network as both pages hold it. Names only ever reach a page as text, never as markup.
"use strict";

const signColours = {positive: "#0072b2", negative: "#d55e00"};
const [geneInk, focusColour] = ["#26323c", "#f0b429"];
const leastWeight = 1e-4;
const formatCount = d3.format(",");
const formatWeight = d3.format(".3~g");

function counted(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

// Links are strongest first. An unconfirmed link rests on one gene's fit, because the other has none. In a called
// graph, `rates` are the lowest false discovery rates that call a link at each time, and `changeRate` as changing.
function readGraph(data) {
  const {times, floor, fdr, highestFdr, modules = []} = data;
  const nodes = data.genes.map((name, i) => ({name, fitted: data.fitted[i] === 1, module: modules[i]}));
  const read = (rows, confirmed) => rows.map(([a, b, means, probabilities, rates, changeRate]) =>
    ({source: nodes[a], target: nodes[b], means, weights: means, strength: d3.max(means, Math.abs), confirmed,
      probabilities, rates, changeRate}));
  const links = read(data.links, true).concat(read(data.unconfirmed, false));
  links.sort((a, b) => b.strength - a.strength);
  const parents = data.parents || times.map((_, time) => time - 1);
  const graph = {nodes, links, times, parents, floor, fdr, highestFdr, called: fdr !== undefined,
    palette: modules.some(Boolean) ? data.palette : null,
    strongest: links.length ? Math.max(links[0].strength, leastWeight) : 1};
  if (graph.called) callAt(graph, fdr);
  return graph;
}

// Leaves each link a weight just where this rate calls it.
function callAt(graph, fdr) {
  for (const link of graph.links) {
    link.weights = link.means.map((mean, time) => link.rates[time] <= fdr ? mean || leastWeight : 0);
    link.strength = d3.max(link.weights, Math.abs);
  }
}

function isBranched({parents}) {
  return parents.some((parent, time) => parent !== time - 1);
}

function timeTitle({times, parents}, time) {
  if (!isBranched({parents})) return `Time ${times[time]}`;
  return parents[time] < 0 ? times[time] : `${times[time]} (from ${times[parents[time]]})`;
}

function moduleColour(palette, number) {
  return number === 0 ? palette.none : palette.first[number - 1] || palette.other;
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

// The same for the false discovery rate, on a logarithmic scale.
function rateScale({fdr, highestFdr}) {
  const scale = d3.scaleLog().domain([Math.min(0.001, fdr / 2), highestFdr]).clamp(true);
  return {position: scale, threshold: position => Math.min(highestFdr, +scale.invert(position).toPrecision(2))};
}
