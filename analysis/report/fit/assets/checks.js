// Convergence, spread and stability of the coefficients whose paths the report draws.
"use strict";

const maxScatterPoints = 5000;

function reportedCoefficients() {
  return pageData.targets.flatMap(target => target.paths.flatMap(path => pageData.times.map((time, t) => {
    const coefficient = {name: `${path.predictor} for ${target.name} at ${time.name}`};
    for (const key of ["median", "mean", "sd", "ess", "rhat", "geweke_p", "heidel_p", "half_median"]) {
      coefficient[key] = path[key]?.[t];
    }
    return coefficient;
  })));
}

function drawConvergence(coefficients) {
  const known = key => coefficients.map(coefficient => coefficient[key]).filter(Number.isFinite);
  const charts = d3.select("#convergence");
  const summary = [];
  for (const [key, title] of [["geweke_p", "Geweke"], ["heidel_p", "Heidelberger-Welch"]]) {
    const values = known(key);
    histogram(charts, {title, values, xLabel: "p-value", uniform: true});
    if (values.length === 0) continue;
    const share = d3.format(".1%")(values.filter(p => p < 0.05).length / values.length);
    summary.push(`${title}: ${share} of ${counted(values.length, "p-value")} are below 0.05.`);
  }
  const [ess, rhat] = [known("ess"), known("rhat")];
  histogram(charts, {title: "Effective sample size", values: ess, xLabel: "Bulk ESS"});
  histogram(charts, {title: "Agreement within and between chains", values: rhat, xLabel: "Split R-hat"});
  if (ess.length > 0) summary.push(`The smallest ESS is ${formatCount(Math.round(d3.min(ess)))}.`);
  if (rhat.length > 0) summary.push(`The largest R-hat is ${d3.max(rhat).toFixed(3)}.`);
  d3.select("#convergence-summary").text(summary.join(" ") || "No diagnostics were computed for these coefficients.");
}

function drawPairs(selector, coefficients, [xKey, yKey], options) {
  const all = coefficients.map(c => ({x: c[xKey], y: c[yKey], name: c.name}))
    .filter(({x, y}) => Number.isFinite(x) && Number.isFinite(y));
  const every = Math.ceil(all.length / maxScatterPoints);
  const points = all.filter((_, i) => i * (goldenAngle / Math.PI) % 1 < 1 / every);
  scatter(d3.select(selector), {points, ...options});
  if (every > 1) {
    d3.select(selector).append("p").attr("class", "note")
      .text(`An even sample of ${formatCount(points.length)} of the ${formatCount(all.length)} coefficients.`);
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const coefficients = reportedCoefficients();
  drawConvergence(coefficients);
  drawPairs("#spread", coefficients, ["mean", "sd"], {
    xLabel: "Posterior mean",
    yLabel: "Posterior standard deviation",
    guide: ([left, right], [, top]) =>
      [Math.max(left, -2 * top), 0, Math.min(right, 2 * top)].map(x => [x, Math.abs(x) / 2]),
  });
  drawPairs("#stability", coefficients, ["median", "half_median"], {
    xLabel: "Median from all cells",
    yLabel: "Median from half of the cells",
    guide: (x, y) => [Math.max(x[0], y[0]), Math.min(x[1], y[1])].map(value => [value, value]),
  });
});
