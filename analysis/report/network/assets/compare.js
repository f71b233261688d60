// What was gained and lost between two times.
"use strict";

const changeLooks = {
  gained: {colour: "#009e73", label: "gained"},
  lost: {colour: "#b2182b", label: "lost", dashed: true},
  flipped: {colour: "#7b3294", label: "changed sign"},
  kept: {colour: "#c9d0d6", label: "no change shown"},
};

// With probabilities, a pair must be called as changing, and its probability must move by more than a half.
function calledChange(link, from, to, fdr) {
  if (link.changeRate > fdr) return "kept";
  const [before, after] = [link.probabilities[from], link.probabilities[to]];
  if (Math.abs(after - before) > 0.5) return after > before ? "gained" : "lost";
  return Math.min(before, after) > 0.5 && link.means[from] * link.means[to] < 0 ? "flipped" : "kept";
}

// Without them, a weight must pass the threshold at one time and be under half of it at the other.
function thresholdChange(link, from, to, threshold) {
  const [before, after] = [from, to].map(time => Math.abs(link.means[time]));
  if (Math.min(before, after) < threshold / 2) return after > before ? "gained" : "lost";
  return Math.min(before, after) > threshold && link.means[from] * link.means[to] < 0 ? "flipped" : "kept";
}

// Maps each link that is an edge at either time to a key of `changeLooks`.
function changesBetween(graph, links, from, {time, threshold, fdr}) {
  const either = links.filter(({weights}) => Math.max(Math.abs(weights[from]), Math.abs(weights[time])) > threshold);
  return new Map(either.map(link =>
    [link, graph.called ? calledChange(link, from, time, fdr) : thresholdChange(link, from, time, threshold)]));
}
