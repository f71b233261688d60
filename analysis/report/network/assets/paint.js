// Draws the network at one time on a canvas.
//
// A scene has: places (node -> position), transform (position -> pixel), linksOf (the adjacency over all times,
// which fixes each gene's size and label), edges, time (null for all), strongest, and perhaps a focus gene,
// a palette for modules, and changes (link -> a key of `changeLooks`), which then colour the edges.
"use strict";

// The transform that shows all of `places` in a box, with room for labels.
function fitTransform(places, width, height, maxScale = 3) {
  if (places.length === 0) return d3.zoomIdentity;
  const [left, right] = d3.extent(places, place => place.x);
  const [top, bottom] = d3.extent(places, place => place.y);
  const margin = Math.min(60, width / 10, height / 10);
  const k = Math.min((width - 3 * margin) / (right - left), (height - 2 * margin) / (bottom - top), maxScale);
  return d3.zoomIdentity.translate(width / 2, height / 2).scale(k)
    .translate(-(left + right) / 2, -(top + bottom) / 2);
}

function clearCanvas(canvas) {
  const ratio = window.devicePixelRatio || 1;
  const {clientWidth: width, clientHeight: height} = canvas;
  canvas.width = Math.round(width * ratio);
  canvas.height = Math.round(height * ratio);
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  return {context, width, height};
}

function weightAt(link, time) {
  return time === null ? link.weights.find(weight => Math.abs(weight) === link.strength) : link.weights[time];
}

function paintEdges({context, width, height}, scene, dots, edges, opacity) {
  const visible = edges.filter(({source, target}) => {
    const [a, b] = [dots.get(source), dots.get(target)];
    return Math.max(a.x, b.x) > 0 && Math.min(a.x, b.x) < width && Math.max(a.y, b.y) > 0 &&
      Math.min(a.y, b.y) < height;
  });
  // Lines no wider than a pixel are several times faster to draw.
  const crowded = visible.length > 3000;
  const thickest = 5 * Math.min(1, Math.max(0.4, scene.transform.k));
  context.globalAlpha = opacity * Math.max(0.12, Math.min(1, 30 / Math.sqrt(visible.length)));
  for (const link of visible.reverse()) {
    const weight = weightAt(link, scene.time);
    const [a, b] = [dots.get(link.source), dots.get(link.target)];
    const look = scene.changes && changeLooks[scene.changes.get(link)];
    const size = look ? (look === changeLooks.kept ? 0.15 : 0.5) : Math.abs(weight) / scene.strongest;
    context.lineWidth = crowded ? 1 / window.devicePixelRatio : 0.6 + thickest * size;
    context.strokeStyle = look ? look.colour : weight > 0 ? signColours.positive : signColours.negative;
    context.setLineDash((look ? look.dashed : !link.confirmed) && !crowded ? [5, 4] : []);
    context.beginPath();
    context.moveTo(a.x, a.y);
    context.lineTo(b.x, b.y);
    context.stroke();
  }
  context.globalAlpha = 1;
  context.setLineDash([]);
}

const paleColours = new Map([[geneInk, "#c9d0d6"]]);

function paleColour(colour) {
  if (!paleColours.has(colour)) paleColours.set(colour, d3.interpolateRgb(colour, "#fff")(0.72));
  return paleColours.get(colour);
}

function paintDots({context}, dots, lit, {focus, palette}) {
  context.lineWidth = 1.2;
  for (const {node, x, y, r} of dots) {
    const colour = palette ? moduleColour(palette, node.module) : geneInk;
    const ink = lit.has(node) ? colour : paleColour(colour);
    context.fillStyle = node === focus ? focusColour : node.fitted ? ink : "#fff";
    if (r < 1.5) {
      context.fillRect(x - r, y - r, 2 * r, 2 * r);
      continue;
    }
    context.strokeStyle = node.fitted && node !== focus ? "#fff" : ink;
    context.beginPath();
    context.arc(x, y, r, 0, 2 * Math.PI);
    context.fill();
    if (r > 3 || !node.fitted) context.stroke();
  }
}

// Labels the dots in order, each on the first side where it covers no other label or dot. The first `leading`
// may cover dots, and in a crowd only they are labelled.
function paintLabels({context, width}, dots, leading, lit, focus, size) {
  const labels = [];
  const crowded = dots.length > 800;
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  const dotBoxes = crowded ? [] : dots.map(({x, y, r}) => ({x: x - r, y, width: 2 * r, height: r}));
  Object.assign(context, {textBaseline: "middle", lineJoin: "round", lineWidth: 3, strokeStyle: "#ffffffe0"});
  for (const [rank, {node, x, y, r, pull}] of (crowded ? dots.slice(0, leading) : dots).entries()) {
    context.font = `${node === focus ? "bold " : ""}${size}px system-ui, sans-serif`;
    const length = context.measureText(node.name).width;
    const beside = [[x + r + 3, y], [x - r - 3 - length, y]];
    if (pull > 0) beside.reverse();
    const sides = [...beside, ...[-1, 1].map(way => [x - length / 2, y + way * (r + 0.7 * size)])]
      .map(([left, middle]) => ({x: left, y: middle, width: length + 2, height: size + 1}))
      .filter(side => side.x >= 0 && side.x + length <= width && !labels.some(label => overlap(side, label)));
    const box = sides.find(side => !dotBoxes.some(dot => overlap(side, dot))) || (rank < leading && sides[0]);
    if (!box) continue;
    labels.push(box);
    context.fillStyle = lit.has(node) ? "#1a1a1a" : "#98a2ab";
    context.strokeText(node.name, box.x, box.y);
    context.fillText(node.name, box.x, box.y);
  }
}

// Returns the dots that are in view.
function paintScene(surface, scene, labelSize = 12) {
  const {transform, focus} = scene;
  const dots = new Map();
  for (const [node, links] of scene.linksOf) {
    const {x, y} = scene.places.get(node);
    const r = Math.min(9, 3.5 + Math.sqrt(links.length)) * Math.min(1, Math.max(0.12, transform.k ** 0.8));
    // Positive when the neighbours lie to the right, so that the label is better on the left.
    const pull = d3.sum(links, link => scene.places.get(otherEnd(link, node)).x - x);
    dots.set(node, {node, pull, degree: links.length, x: transform.applyX(x), y: transform.applyY(y),
      r: node === focus ? Math.max(r, 6) : r});
  }
  const dimmed = focus && scene.dimOthers;
  const changed = scene.changes ? scene.edges.filter(link => scene.changes.get(link) !== "kept") : scene.edges;
  const stressed = dimmed ? touching(scene.edges, focus) : changed;
  if (dimmed || scene.changes) paintEdges(surface, scene, dots, scene.edges, dimmed ? 0.15 : 0.7);
  paintEdges(surface, scene, dots, stressed, 0.85);

  const lit = new Set([focus]);
  for (const link of stressed) lit.add(link.source).add(link.target);
  const near = new Set((scene.linksOf.get(focus) || []).map(link => otherEnd(link, focus)));
  const rank = dot => dot.degree + (dot.node === focus ? 2e6 : near.has(dot.node) ? 1e6 : 0) +
    (scene.changes && lit.has(dot.node) ? 1e5 : 0);
  const inView = [...dots.values()]
    .filter(({x, y}) => x > 0 && x < surface.width && y > 0 && y < surface.height)
    .sort((a, b) => rank(b) - rank(a));
  paintDots(surface, [...inView].reverse(), lit, scene);
  paintLabels(surface, inView, Math.min(60, near.size) + 8, lit, focus, labelSize);
  return inView;
}

function paintNetwork(canvas, scene, labelSize) {
  return paintScene(clearCanvas(canvas), scene, labelSize);
}
