// What network.html shows for a state. The state's keys are:
//   time, all        the label of a time, or all times together
//   changes, since   changes in place of edges: since the time with that label, or else since the parent
//   cut              the false discovery rate of a called graph, and otherwise the threshold
//   gene             what stands in the search box
//   unconfirmed, modules
"use strict";

function timeLabelled(label) {
  return pageData.times.findIndex(time => time.label === label);
}

// Rather than open nearly empty, the page shows unconfirmed edges where they are the majority, and starts at the first
// time that has an edge.
function firstState(graph) {
  const {times, threshold, gene} = pageData;
  const edges = edgesAt(graph.links, threshold);
  const unconfirmed = mostlyUnconfirmed(edges);
  const shown = edges.filter(link => link.confirmed || unconfirmed);
  const first = times.find((_, time) => edgesAt(shown, threshold, time).length > 0) || times[0];
  return {time: first.label, all: false, changes: false, since: "", cut: graph.called ? graph.fdr : threshold, gene,
    unconfirmed, modules: true};
}

// The part that is the same at every time. `links` are the pairs that are an edge at some time, or change.
function shownLinks(graph, state) {
  const cut = Math.min(Math.max(state.cut, graph.floor), graph.highestFdr ?? Infinity);
  if (graph.called) callAt(graph, cut);
  const threshold = graph.called ? 0 : cut;
  const allowed = graph.links.filter(link => link.confirmed || state.unconfirmed);
  const links = allowed.filter(link => link.strength > threshold || isChanging(link, cut));
  return {graph, cut, threshold, allowed, links, linksOf: adjacency(links)};
}

// `time` is null for all. `changes` maps links to their kinds, and is null if none are wanted or the times do not compare.
function shownEdges({graph, links, cut, threshold}, state) {
  const time = state.all ? null : Math.max(0, timeLabelled(state.time));
  const from = state.since ? timeLabelled(state.since) : time === null ? -1 : pageData.times[time].parent;
  const steps = time === null ? graph.called && stepsAfter(from) : stepsBetween(from, time);
  const edges = edgesAt(links, threshold, time);
  if (!state.changes || !steps) return {time, from, edges, changes: null};
  const changes = graph.called ? calledChanges(links, steps, cut) : thresholdChanges(links, from, time, threshold);
  const before = from < 0 ? [] : edgesAt(links, threshold, from);
  return {time, from, changes, edges: [...new Set([...changes.keys(), ...edges, ...before])]};
}

// `named` is the gene in the search box, if there is one of that name. It is the `focus` only if it is in the picture.
function shownGene({graph, linksOf}, state) {
  const named = nodeNamed(graph, state.gene);
  return {named, focus: linksOf.has(named) ? named : null};
}

function cutText({graph, cut}) {
  return `${graph.called ? "false discovery rate" : "threshold"} ${cut}`;
}
