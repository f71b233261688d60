// A scene as an SVG document, with its heading and legend.
"use strict";

// As much of a canvas's context as paint.js uses, drawing into an SVG element.
class SvgContext {
  constructor(parent) {
    Object.assign(this, {parent, globalAlpha: 1, dashes: [], ruler: document.createElement("canvas").getContext("2d")});
  }

  setLineDash(dashes) { this.dashes = dashes; }
  beginPath() { this.path = d3.path(); }
  moveTo(x, y) { this.path.moveTo(+x.toFixed(1), +y.toFixed(1)); }
  lineTo(x, y) { this.path.lineTo(+x.toFixed(1), +y.toFixed(1)); }
  arc(...values) { this.path.arc(...values); }
  fill() { this.parent.append("path").attr("d", this.path).attr("fill", this.fillStyle); }

  stroke() {
    this.parent.append("path").attr("d", this.path).attr("fill", "none").attr("stroke", this.strokeStyle)
      .attr("stroke-width", this.lineWidth.toFixed(2)).attr("opacity", this.globalAlpha.toFixed(2))
      .attr("stroke-dasharray", this.dashes.join(" ") || null);
  }

  fillRect(x, y, width, height) {
    this.beginPath();
    this.path.rect(x, y, width, height);
    this.fill();
  }

  measureText(text) {
    this.ruler.font = this.font;
    return this.ruler.measureText(text);
  }

  // A halo would be a second copy of each name for whoever edits the picture.
  strokeText() {}

  fillText(text, x, y) {
    const size = +this.font.match(/(\d+)px/)[1];
    this.parent.append("text").attr("x", x.toFixed(1)).attr("y", (y + 0.35 * size).toFixed(1)).attr("font-size", size)
      .attr("font-weight", this.font.startsWith("bold") ? "bold" : null).attr("fill", this.fillStyle)
      .text(text.replace(/\p{Cc}/gu, " "));
  }
}

function sceneAsSvg(scene, width, height, heading) {
  const svg = d3.create("svg").attr("font-family", "sans-serif");
  svg.append("rect").attr("width", "100%").attr("height", "100%").attr("fill", "#fff");
  paintScene({context: new SvgContext(svg.append("svg").attr("width", width).attr("height", height)), width, height}, scene);
  const context = Object.assign(new SvgContext(svg), {font: "12px sans-serif", fillStyle: "#1a1a1a"});
  context.fillText(heading, 10, height + 12);
  let [x, y] = [10, height + 32];
  for (const entry of legendEntries(scene)) {
    const length = 40 + context.measureText(entry.label).width;
    if (x + length > width) [x, y] = [10, y + 18];
    drawSwatch(svg.append("g").attr("transform", `translate(${x},${y - 7})`), entry);
    context.fillText(entry.label, x + 25, y);
    x += length;
  }
  svg.attr("width", width).attr("height", y + 16).attr("viewBox", [0, 0, width, y + 16]);
  return new XMLSerializer().serializeToString(svg.node());
}
