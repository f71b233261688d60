// A panel per target, with the path of each of its strongest predictors.
"use strict";

// After Okabe and Ito, without their yellow, which is too faint for a line.
const pathColours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#26323c"];
const [firstPanels, morePanels] = [12, 96];

function drawPath(group, path, x, y, colour) {
  // A single time is drawn as a short level line, so that its band has a width.
  const times = x.domain();
  const points = times.length > 1 ? times.map(time => [x(time), time]) : [-12, 12].map(side => [x(times[0]) + side, times[0]]);
  const height = values => ([, time]) => y(values[time]);
  const line = values => d3.line().y(height(values))(points);
  group.append("title").text(`${path.predictor}: ${times.map(time => formatWeight(path.median[time])).join(", ")}`);
  if (path.q05) {
    group.append("path").attr("class", "band").attr("fill", colour)
      .attr("d", d3.area().y0(height(path.q05)).y1(height(path.q95))(points));
  }
  group.append("path").attr("class", "median").attr("stroke", colour).attr("d", line(path.median));
  if (path.half_median) group.append("path").attr("class", "half").attr("stroke", colour).attr("d", line(path.half_median));
}

function drawTarget(parent, target, {times}) {
  const {threshold, unconverged} = pageData;
  const along = values => values ? times.map(time => values[time]) : [];
  const strong = target.paths.filter(path => d3.max(along(path.median), Math.abs) > threshold);
  const named = (strong.length > 0 ? strong : target.paths.slice(0, 1)).slice(0, pathColours.length);
  const values = [...target.paths.map(path => path.median), ...named.flatMap(path => [path.q05, path.q95])].flatMap(along);
  const y = d3.scaleLinear().domain(d3.extent([0, threshold, ...values])).nice();
  const name = path => shortened(path.predictor, 140);
  const right = Math.max(70, 8 + d3.max(named, path => textWidth(name(path))));
  const {plot, x} = timeFrame(parent, {times}, {title: target.name, y, yLabel: "Coefficient", right});
  const figure = parent.select("figure:last-child");
  if (unconverged.includes(target.name)) figure.select("h3").append("mark").text("not converged");
  guideLine(plot, x, y, times.map(time => [time, 0]));

  for (const path of target.paths.filter(path => !named.includes(path))) {
    drawPath(plot.append("g").attr("class", "series minor"), path, x, y, "#8894a0");
  }
  const labels = named.map((path, i) => ({path, colour: pathColours[i], y: y(along(path.median).pop())}));
  for (const {path, colour} of labels.filter(label => name(label.path) !== label.path.predictor)) {
    figure.append("p").attr("class", "full-name").style("color", colour).text(path.predictor);
  }
  spreadLabels([...labels], 13, y.range());
  for (const {path, colour, y: height} of labels.reverse()) {
    const group = plot.append("g").attr("class", "series");
    drawPath(group, path, x, y, colour);
    group.append("text").attr("x", x.range()[1] + 3).attr("y", height).attr("dy", "0.35em").attr("fill", colour)
      .text(name(path));
  }
}

// Why a search does not draw the gene that it names.
function missingTargetText(text, found) {
  const gene = nodeNamed(reportGraph, text);
  if (!gene) return found.length > 0 ? "" : `No gene named ${text} is among the ${formatCount(reportGraph.nodes.length)} that were used.`;
  if (found[0]?.name === gene.name) return "";
  if (!gene.fitted) return `${gene.name} has no fit: it was no target, or its fit failed or is not done.`;
  return `${gene.name} was fitted${pageData.unconverged.includes(gene.name) ? ", and has not converged" : ""}. ` +
    "This report does not hold its paths; look for them in coefficients.csv.";
}

document.addEventListener("DOMContentLoaded", () => {
  const {targets} = pageData;
  if (targets.length === 0) return;
  const ways = lineages();
  const menu = d3.select("#lineage").property("hidden", ways.length === 1);
  menu.selectAll("option").data(ways).join("option").attr("value", way => way.name).text(way => way.name);
  pageState.declare({target: "", lineage: ways[0].name, panels: firstPanels});
  pageState.bind(document.getElementById("target-filter"), "target");
  pageState.bind(menu.node(), "lineage");
  const more = d3.select("#more-targets").on("click", () => pageState.set({panels: pageState.values.panels + morePanels}));
  pageState.watch(["target", "lineage", "panels"], state => {
    const text = state.target.trim();
    const exact = nodeNamed(reportGraph, text)?.name;
    const found = targets.filter(({name}) => name.toLowerCase().includes(text.toLowerCase()))
      .sort((a, b) => (b.name === exact) - (a.name === exact));
    const drawn = found.slice(0, state.panels);
    const way = ways.find(({name}) => name === state.lineage) || ways[0];
    const panels = d3.select("#paths").text("");
    for (const target of drawn) drawTarget(panels, target, way);
    d3.select("#target-note").text(missingTargetText(text, found));
    d3.select("#target-count").text(`${drawn.length} of ${counted(found.length, "target")}` +
      `${text ? ` with “${text}”` : ""}${way.name ? `, ${way.name}` : ""}.`).property("hidden", found.length === 0);
    more.property("hidden", drawn.length === found.length).text(`Show ${Math.min(morePanels, found.length - drawn.length)} more`);
  });
});
