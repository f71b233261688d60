// An inference's modules: how closely each holds together over time.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const correlations = pageData.inference?.correlations || [];
  if (correlations.length === 0) return;
  const {palette} = pageData.network;
  const drawn = correlations.slice(0, palette.first.length);
  for (const lineage of lineages()) {
    const y = d3.scaleLinear().domain(d3.extent([0, ...drawn.flat()])).nice();
    const title = drawn.length < correlations.length ? `The ${drawn.length} largest` : "Modules";
    const frame = timeFrame(d3.select("#module-charts"), lineage, {title, y, yLabel: "Mean correlation", right: 76});
    const labels = drawn.map((path, i) => ({i, y: y(path[lineage.times[lineage.times.length - 1]])}));
    spreadLabels(labels, 13, y.range());
    for (const {i, y: height} of labels) {
      drawCourse(frame, y, drawn[i], palette.first[i]);
      frame.plot.append("text").attr("x", frame.x.range()[1] + 3).attr("y", height).attr("dy", "0.35em")
        .attr("fill", palette.first[i]).attr("font-weight", 600).text(`module ${i + 1}`);
    }
  }
  d3.selectAll("#modules td:first-child").style("border-left", (_, i) => `6px solid ${moduleColour(palette, i + 1)}`);
});
