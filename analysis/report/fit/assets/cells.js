// The cells behind a pair at each time: as they are, and given the pair's other neighbours.
"use strict";

const [maxGivenGenes, cellsPerGivenGene] = [8, 10];

// For each time, the gene's values in the cells that the report holds.
function cellValues({sizes, steps, values}, node) {
  const rest = values[node.number].match(/../g).map(digits => (parseInt(digits, 16) - 128) / steps);
  return sizes.map(size => rest.splice(0, size));
}

// What is left of each of `columns` after least squares on `given` and a constant.
function residuals(columns, given) {
  const dot = (a, b) => d3.sum(a, (value, i) => value * b[i]);
  let rest = [columns[0].map(() => 1), ...given, ...columns];
  while (rest.length > columns.length) {
    const [first, ...others] = rest;
    const size = dot(first, first);
    rest = size < 1e-9 ? others : others.map(column => {
      const slope = dot(column, first) / size;
      return column.map((value, i) => value - slope * first[i]);
    });
  }
  return rest;
}

// Null if a gene does not vary.
function correlationOf(columns) {
  const [x, y] = residuals(columns, []);
  const spread = Math.hypot(...x) * Math.hypot(...y);
  return spread > 1e-9 ? d3.sum(x, (value, i) => value * y[i]) / spread : null;
}

// `columnsAt[time]` has the two genes' values. Returns their correlation at each time.
function drawCells(parent, link, columnsAt) {
  const [x, y] = [0, 1].map(gene => d3.scaleLinear().domain(d3.extent([-2, 2, ...columnsAt.flatMap(at => at[gene])])).nice());
  const [xLabel, yLabel] = [link.source, link.target].map(({name}) => shortened(name, 160));
  const correlations = columnsAt.map(correlationOf);
  parent.text("");
  for (const time of timesInPanels(parent)) {
    const [{title, cells}, points, r] = [pageData.times[time], d3.zip(...columnsAt[time]), correlations[time]];
    const plot = chartFrame(parent, {title, x, y, xLabel, yLabel, width: 240, height: 220});
    const shown = (points.length < cells ? `${points.length} of ` : "") + counted(cells, "cell");
    parent.select("figure:last-child h3").append("small").text(r === null ? shown : `r = ${d3.format(".2f")(r)}, ${shown}`);
    plot.selectAll("circle").data(points).join("circle").attr("class", "cell").attr("r", 2.2)
      .attr("cx", ([a]) => x(a)).attr("cy", ([, b]) => y(b));
  }
  return correlations;
}

// The neighbours of either gene, strongest first, as far as there are cells to allow for them.
function givenGenes(link, cells) {
  const others = reportGraph.links.flatMap(other => other === link ? [] : [link.source, link.target]
    .filter(node => other.source === node || other.target === node).map(node => otherEnd(other, node)));
  return [...new Set(others)].filter(node => node.number in cells.values)
    .slice(0, Math.min(maxGivenGenes, d3.min(cells.sizes) / cellsPerGivenGene));
}

// Where an edge is called against the sign of its cells' correlation.
function disagreementText(link, plain, given) {
  const signed = d3.format("+.2f");
  const times = d3.range(plain.length).filter(time => link.weights[time] * plain[time] < 0);
  if (times.length === 0) return "";
  const cases = times.map(time => `At ${pageData.times[time].name} the weight is ${signed(link.means[time])}, but r is ` +
    `${signed(plain[time])}${given ? `; given other genes it is ${signed(given[time])}` : ""}.`);
  const reasons = [pageData.direct && "A direct edge is what is left between two genes once the others are allowed for, " +
    "and that can have the opposite sign.", "A weight also rests on all cells and on the neighbouring times."];
  return [...cases, ...reasons.filter(Boolean)].join(" ");
}

function showCells(link) {
  const {cells} = pageData.inference;
  const held = cells && [link.source, link.target].every(node => node.number in cells.values);
  d3.select("#cells").property("hidden", !held);
  d3.select("#cells-note").text(held || !cells ? "" :
    `The report holds cells only for the ${formatCount(Object.keys(cells.values).length)} genes of its first pairs.`);
  if (!held) return;
  const columnsOf = nodes => d3.zip(...nodes.map(node => cellValues(cells, node)));
  const own = columnsOf([link.source, link.target]);
  const plain = drawCells(d3.select("#pair-cells"), link, own);
  const genes = pageData.direct ? givenGenes(link, cells) : [];
  const given = genes.length > 0 &&
    drawCells(d3.select("#given-cells"), link, columnsOf(genes).map((others, time) => residuals(own[time], others)));
  d3.select("#given").property("hidden", !given);
  d3.select("#given-words").text(`What is left of both genes after a regression on their strongest other neighbours: ${
    genes.map(node => node.name).join(", ")}. That is nearer to what a direct edge measures.`);
  d3.select("#cells-reason").text(disagreementText(link, plain, given));
}
