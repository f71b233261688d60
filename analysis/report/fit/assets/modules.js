// One of an inference's modules over time: its level and its coherence.
"use strict";

// `errors` and `blocks` may be missing.
function drawModuleCourse(lineage, {means, errors = [], blocks = []}, colour, options) {
  const ends = means.map((mean, time) => [-1, 1].map(side => mean + side * (errors[time] || 0)));
  const y = d3.scaleLinear().domain(d3.extent([0, ...ends.flat(), ...blocks])).nice();
  const frame = timeFrame(d3.select("#module-charts"), lineage, {...options, y, right: replicateRoom()});
  drawReplicates(frame, y, blocks);
  frame.plot.append("g").attr("stroke", colour).attr("stroke-width", 2).selectAll("path")
    .data(lineage.times.filter(time => errors[time])).join("path")
    .attr("d", time => `M${frame.x(time)},${y(ends[time][0])}V${y(ends[time][1])}`);
  drawCourse(frame, y, means, colour);
}

document.addEventListener("DOMContentLoaded", () => {
  const {all = [], first} = pageData.inference?.modules || {};
  if (all.length === 0) return;
  const {palette, expression} = pageData.network;
  const menu = document.getElementById("module");
  d3.select(menu).selectAll("option").data(all).join("option").attr("value", (_, i) => i + 1)
    .text(({name}, i) => `Module ${i + 1}: ${name}`);
  pageState.declare({module: String(first)});
  pageState.bind(menu, "module");
  pageState.watch(["module"], ({module}) => {
    const number = all[module - 1] ? Number(module) : first;
    const {level, coherence} = all[number - 1];
    const colour = moduleColour(palette, number);
    d3.select("#module-charts").text("");
    for (const lineage of lineages()) {
      const yLabel = expression?.ofCounts ? "Log2 of its ratio to the mean" : "Standard deviations from the mean";
      if (level) drawModuleCourse(lineage, level, colour, {title: "Level", yLabel});
      drawModuleCourse(lineage, coherence, colour, {title: "Coherence", yLabel: "Mean correlation"});
    }
  });
  if (all[0].level) {
    d3.select("#module-note").text("A bar reaches one standard error either way. " + (pageData.inference.replicates
      ? "Grey marks are single replicates." : "It counts the cells alone, and not how samples differ."));
  }
  d3.selectAll("#modules td:first-child").style("border-left", (_, i) => `6px solid ${moduleColour(palette, i + 1)}`);
  for (const cell of document.querySelectorAll("#module-changes td:first-child")) {
    const onclick = () => pageState.set({module: cell.textContent.split(":")[0]});
    cell.replaceChildren(newElement("a", {href: "#module", onclick}, cell.textContent));
  }
});
