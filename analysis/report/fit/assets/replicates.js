// Each replicate's own values, behind a chart over time.
"use strict";

const maxNamedReplicates = 12;

// The width that a chart leaves at its right for their names.
function replicateRoom() {
  return pageData.inference.replicates?.names.length <= maxNamedReplicates ? 60 : 16;
}

// `values` has one for each block, or null. A replicate that is at several times is a line.
function drawReplicates({plot, x}, y, values) {
  const {names, blocks = []} = pageData.inference.replicates || {};
  const points = blocks.map(([time, replicate], block) => ({time, replicate, value: values[block]}))
    .filter(({time, value}) => Number.isFinite(value) && x(time) !== undefined);
  const courses = [...new Set(points.map(point => point.replicate))].map(one => points.filter(({replicate}) => replicate === one));
  const group = plot.append("g").attr("class", "replicates");
  group.selectAll("path").data(courses).join("path").attr("d", d3.line().x(({time}) => x(time)).y(({value}) => y(value)));
  group.selectAll("circle").data(points).join("circle").attr("r", 2.5)
    .attr("cx", ({time}) => x(time)).attr("cy", ({value}) => y(value))
    .append("title").text(({time, replicate, value}) => `${names[replicate]} at ${pageData.times[time].name}: ${value}`);
  if (!(names?.length <= maxNamedReplicates)) return;
  const last = x.domain().at(-1);
  const labels = points.filter(({time}) => time === last).map(({replicate, value}) => ({replicate, y: y(value)}));
  spreadLabels(labels, 11, y.range());
  group.selectAll("text").data(labels).join("text").attr("x", x(last) + 8).attr("y", label => label.y).attr("dy", "0.35em")
    .text(({replicate}) => shortened(names[replicate], 60));
}
