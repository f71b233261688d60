// The key to all that a scene draws, for the page and for a saved picture.
"use strict";

// Each entry has a label, a colour, and either the width of a line or the radius of a dot.
function legendEntries({edges, changes, palette, linksOf, focus, strongest}) {
  const entries = changes ? [...Object.values(changeLooks), unchangedLook].map(look => ({...look, width: 2.5})) : [
    {label: "positive", colour: signColours.positive, width: 2.5},
    {label: "negative", colour: signColours.negative, width: 2.5},
    {label: `wider: stronger, up to ${d3.format(".2~g")(strongest)}`, colour: "#8894a0", width: 5},
  ];
  if (!changes && edges.some(link => !link.confirmed)) {
    entries.push({label: "unconfirmed", colour: "#8894a0", width: 2, dashed: true});
  }
  const nodes = [...linksOf.keys()];
  if (palette) {
    const coloured = palette.first.length;
    for (const number of [...new Set(nodes.map(node => Math.min(node.module, coloured + 1)))].sort(d3.ascending)) {
      const label = number === 0 ? "no module" : number > coloured ? "other modules" : `module ${number}`;
      entries.push({label, colour: moduleColour(palette, number), radius: 4.5});
    }
  }
  entries.push({label: "larger: more neighbours", colour: palette ? palette.none : geneInk, radius: 6.5});
  const idle = focus ? `no edge to ${focus.name} now` : changes ? "no change" : "no edge now";
  entries.push({label: `pale: ${idle}`, colour: "#c9d0d6", radius: 4.5});
  if (focus) entries.push({label: "chosen", colour: focusColour, radius: 5.5});
  if (nodes.some(node => !node.fitted)) entries.push({label: "not fitted", colour: geneInk, radius: 4, hollow: true});
  return entries;
}

// Draws an entry's sign in a box of 20 by 14.
function drawSwatch(parent, {colour, width, dashed, radius, hollow}) {
  if (radius) {
    parent.append("circle").attr("cx", 12).attr("cy", 7).attr("r", radius).attr("fill", hollow ? "#fff" : colour)
      .attr("stroke", hollow ? colour : null);
  } else {
    parent.append("path").attr("d", "M0,7H20").attr("stroke", colour).attr("stroke-width", width)
      .attr("stroke-dasharray", dashed ? "5 4" : null);
  }
}

function showLegend(parent, scene) {
  parent.text("");
  if (scene.linksOf.size === 0) return;
  for (const entry of legendEntries(scene)) {
    const item = parent.append("span");
    drawSwatch(item.append("svg").attr("width", 20).attr("height", 14), entry);
    item.append("span").text(entry.label);
  }
}
