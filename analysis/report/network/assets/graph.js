// The network as both pages hold it. Names only ever reach a page as text, never as markup.
"use strict";

const signColours = {positive: "#0072b2", negative: "#d55e00"};
const [geneInk, focusColour] = ["#26323c", "#f0b429"];
// By the kinds of changes.csv.
const changeLooks = {
  on: {colour: "#009e73", label: "gained", verb: "switches on"},
  off: {colour: "#b2182b", label: "lost", verb: "switches off", dashed: true},
  sign: {colour: "#7b3294", label: "changed sign", verb: "changes sign"},
};
const unchangedLook = {colour: "#c9d0d6", label: "no change shown"};
const leastWeight = 1e-4;
const formatCount = d3.format(",");
const formatWeight = d3.format(".3~g");
const formatProbability = d3.format(".2f");

function counted(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function signColour(weight) {
  return weight < 0 ? signColours.negative : signColours.positive;
}

// The nodes are all genes of the data. Links are strongest first, and `rank` is their order in the tables. An
// unconfirmed link rests on one gene's fit, because the other has none. In a called graph, `rates` are the lowest false
// discovery rates that call a link at each time, `change` is its row of changes.csv, and `low` and `high` its interval.
function readGraph(data) {
  const {floor, fdr, highestFdr, modules = []} = data;
  const nodes = data.genes.map((name, number) => ({name, number, fitted: data.fitted[number] === 1, module: modules[number]}));
  const read = (rows, confirmed) => rows.map(([a, b, means, probabilities, rates, change, low, high], rank) =>
    ({source: nodes[a], target: nodes[b], means, weights: means, strength: d3.max(means, Math.abs), confirmed, rank,
      probabilities, rates, change, low, high}));
  const links = read(data.links, true).concat(read(data.unconfirmed, false));
  links.sort((a, b) => b.strength - a.strength);
  const graph = {nodes, links, floor, fdr, highestFdr, expression: data.expression, called: fdr !== undefined,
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

function isChanging(link, fdr) {
  return Boolean(link.change) && link.change.fdr <= fdr;
}

function changeWords({kind, time}) {
  const {times} = pageData;
  return `${changeLooks[kind].verb} between ${times[times[time].parent].name} and ${times[time].name}`;
}

function pairName({source, target}) {
  return `${source.name} – ${target.name}`;
}

// In another letter case, unless a gene has just this name.
function nodeNamed({nodes}, text) {
  const name = text.trim().toLowerCase();
  return nodes.find(node => node.name === text) || nodes.find(node => node.name.toLowerCase() === name);
}

function isBranched() {
  return pageData.times.some(({parent}, time) => parent !== time - 1);
}

// The times from the root to this one.
function wayTo(time) {
  return time < 0 ? [] : [...wayTo(pageData.times[time].parent), time];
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
