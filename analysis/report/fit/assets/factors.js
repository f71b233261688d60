// An inference's hidden factors: how the cells' scores on each are spread.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  for (const [factor, {low, high, counts}] of (pageData.inference?.factors || []).entries()) {
    const x = d3.scaleLinear().domain([low, high]);
    const y = d3.scaleLinear().domain([0, d3.max(counts)]).nice();
    const yAxis = d3.axisLeft(y).tickValues(y.ticks(4).filter(Number.isInteger)).tickFormat(formatCount);
    const plot = chartFrame(d3.select("#factor-charts"),
      {title: `Factor ${factor + 1}`, x, y, xLabel: "Score, in standard deviations", yLabel: "Cells", yAxis, height: 170});
    const width = (x(high) - x(low)) / counts.length;
    plot.selectAll("rect").data(counts).join("rect").attr("class", "bar")
      .attr("x", (_, bin) => x(low) + bin * width).attr("width", width - 0.5)
      .attr("y", y).attr("height", count => y(0) - y(count));
  }
});
