// An inference's modules: how closely each holds together over time, and its genes.
"use strict";

const namedModuleGenes = 30;

document.addEventListener("DOMContentLoaded", () => {
  if (!pageData.inference || pageData.inference.members.length === 0) return;
  const {members, correlations} = pageData.inference;
  const {palette} = pageData.network;
  const drawn = correlations.slice(0, palette.first.length);
  for (const lineage of lineages()) {
    const y = d3.scaleLinear().domain(d3.extent([0, ...drawn.flat()])).nice();
    const title = drawn.length < members.length ? `The ${drawn.length} largest` : "Modules";
    const frame = timeFrame(d3.select("#module-charts"), lineage, {title, y, yLabel: "Mean correlation", right: 76});
    const labels = drawn.map((path, i) => ({i, y: y(path[lineage.times[lineage.times.length - 1]])}));
    spreadLabels(labels, 13, y.range());
    for (const {i, y: height} of labels) {
      drawCourse(frame, y, drawn[i], palette.first[i]);
      frame.plot.append("text").attr("x", frame.x.range()[1] + 3).attr("y", height).attr("dy", "0.35em")
        .attr("fill", palette.first[i]).attr("font-weight", 600).text(`module ${i + 1}`);
    }
  }
  const table = d3.select("#modules").append("table");
  table.append("thead").append("tr").selectAll("th").data(["Module", "Size", "Genes"]).join("th").text(text => text);
  const rows = table.append("tbody").selectAll("tr").data(members).join("tr");
  rows.append("td").style("border-left", (_, i) => `6px solid ${moduleColour(palette, i + 1)}`).text((_, i) => i + 1);
  rows.append("td").attr("class", "number").text(genes => genes.length);
  rows.append("td").text(genes =>
    genes.slice(0, namedModuleGenes).join(", ") + (genes.length > namedModuleGenes ? ", …" : ""));
});
