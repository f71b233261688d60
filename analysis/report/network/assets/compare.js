// What was gained and lost between two times.
"use strict";

// The steps that lead from one time to another, each named by the time that it ends at. To reach another branch, some
// are `undone` first. Null unless the second time is later, or on another branch of the same tree.
function stepsBetween(from, to) {
  const [behind, ahead] = [wayTo(from), wayTo(to)];
  if (behind[0] !== ahead[0] || behind.includes(to)) return null;
  return {undone: behind.filter(time => !ahead.includes(time)), taken: ahead.filter(time => !behind.includes(time))};
}

// On all branches. Without a time, -1, every step.
function stepsAfter(from) {
  return {undone: [], taken: [...pageData.times.keys()].filter(time => from < 0 || wayTo(time).slice(0, -1).includes(from))};
}

// Maps each link to the kind of change that changes.csv has for it at this rate, if that lies in one of these steps.
function calledChanges(links, {undone, taken}, fdr) {
  const opposite = {on: "off", off: "on", sign: "sign"};
  return new Map(links.filter(link => isChanging(link, fdr)).flatMap(link => {
    const {kind, time} = link.change;
    return taken.includes(time) ? [[link, kind]] : undone.includes(time) ? [[link, opposite[kind]]] : [];
  }));
}

// No table has changes at a threshold. A weight must pass it at one time, and be under half of it or opposite at the other.
function thresholdChanges(links, from, to, threshold) {
  return new Map(links.flatMap(link => {
    const [before, after] = [from, to].map(time => Math.abs(link.means[time]));
    if (Math.max(before, after) <= threshold) return [];
    if (Math.min(before, after) < threshold / 2) return [[link, after > before ? "on" : "off"]];
    return Math.min(before, after) > threshold && link.means[from] * link.means[to] < 0 ? [[link, "sign"]] : [];
  }));
}
