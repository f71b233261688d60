// Saves what network.html shows, with its heading and legend, at one size whatever the screen's.
"use strict";

const [pictureWidth, pictureHeight, printedMillimetres] = [800, 600, 180];
const pngScale = 4;

// As much of a canvas's context as paint.js uses, drawing into an SVG element.
class SvgContext {
  constructor(parent) {
    Object.assign(this, {parent, globalAlpha: 1, dashes: [], ruler: document.createElement("canvas").getContext("2d")});
  }

  setLineDash(dashes) { this.dashes = dashes; }
  beginPath() { this.path = d3.path(); }
  moveTo(x, y) { this.path.moveTo(+x.toFixed(1), +y.toFixed(1)); }
  lineTo(x, y) { this.path.lineTo(+x.toFixed(1), +y.toFixed(1)); }
  quadraticCurveTo(...values) { this.path.quadraticCurveTo(...values.map(value => +value.toFixed(1))); }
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

// Writes lines from the height `y` down, and returns the height of the next.
function writeWrapped(context, text, y) {
  const lines = text.split(" ").reduce((done, word) => {
    const longer = `${done[done.length - 1]} ${word}`;
    const fits = done.length > 0 && context.measureText(longer).width < pictureWidth - 40;
    return fits ? [...done.slice(0, -1), longer] : [...done, word];
  }, []);
  lines.forEach((line, i) => context.fillText(line, 10, y + 18 * i));
  return y + 18 * lines.length;
}

// An SVG file.
function pictureOf(view) {
  const [width, height, {shown}] = [pictureWidth, pictureHeight, view];
  const scene = {...view.scene(), transform: view.transformFor(width, height)};
  const svg = d3.create("svg").attr("font-family", "sans-serif");
  svg.append("rect").attr("width", "100%").attr("height", "100%").attr("fill", "#fff");
  const context = Object.assign(new SvgContext(svg), {font: "bold 14px sans-serif", fillStyle: "#1a1a1a"});
  let y = writeWrapped(context, statusText(shown), 16);
  context.font = "12px sans-serif";
  y = writeWrapped(context, `${document.title}, at the ${cutText(shown)}. ${pageData.limitNote}`.trim(), y);
  const drawing = svg.append("svg").attr("y", y).attr("width", width).attr("height", height);
  paintScene({context: new SvgContext(drawing), width, height}, scene);
  let x = 10;
  y += height + 14;
  for (const entry of legendEntries(scene)) {
    const length = 40 + context.measureText(entry.label).width;
    if (x + length > width) [x, y] = [10, y + 18];
    drawSwatch(svg.append("g").attr("transform", `translate(${x},${y - 7})`), entry);
    context.fillText(entry.label, x + 25, y);
    x += length;
  }
  svg.attr("viewBox", [0, 0, width, y + 16])
    .attr("width", `${printedMillimetres}mm`).attr("height", `${printedMillimetres * (y + 16) / width}mm`);
  return new Blob([new XMLSerializer().serializeToString(svg.node())], {type: "image/svg+xml"});
}

function saveFile(blob, name) {
  newElement("a", {href: URL.createObjectURL(blob), download: name}).click();
}

function savePng(picture) {
  const reader = new FileReader();
  const image = newElement("img", {onload: () => {
    const width = pngScale * pictureWidth;
    const canvas = newElement("canvas", {width, height: width * image.height / image.width});
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(png => saveFile(png, "network.png"));
  }});
  // Within a notebook's sandbox, only a data address leaves the canvas readable.
  reader.onload = () => image.src = reader.result;
  reader.readAsDataURL(picture);
}
