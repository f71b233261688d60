// The values that a slider for the threshold or the false discovery rate stops at, increasing.
"use strict";

function distinctSteps(values, lowest, highest) {
  return [...new Set([lowest, highest, ...values])].filter(value => value >= lowest && value <= highest).sort(d3.ascending);
}

// Most of the travel is on the small thresholds, where most edges lie. The last leaves no edge.
function thresholdSteps({floor, strongest}, start) {
  const top = Math.max(Math.ceil(100 * strongest) / 100, start);
  return distinctSteps([start, ...d3.range(1, 100).map(step => +(top * (step / 100) ** 2).toFixed(3))
    .map(value => +value.toPrecision(2))], floor, top);
}

function rateSteps({fdr, highestFdr}) {
  const round = d3.cross([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9], [1, 2, 3], (digits, power) => +`${digits}e-${power}`);
  return distinctSteps([fdr, ...round], Math.min(0.001, fdr), highestFdr);
}

function nearestStep(steps, value) {
  return d3.scan(steps, (a, b) => Math.abs(a - value) - Math.abs(b - value));
}
