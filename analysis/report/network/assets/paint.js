// Draws the network at one time on a canvas.
//
// A scene has: places (node -> position), transform (position -> pixel), linksOf (the adjacency over all times,
// which fixes each gene's size and label), edges, time (null for all), strongest, and perhaps a focus gene,
// a palette for modules, and changes (some links -> a key of `changeLooks`), which then colour the edges.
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

// `bend(a, b)` gives the control point of an edge between two dots, or null for a straight line.
function paintEdges({context, width, height}, scene, dots, edges, opacity, bend = () => null) {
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
    const look = scene.changes && (changeLooks[scene.changes.get(link)] || unchangedLook);
    const size = look ? (look === unchangedLook ? 0.15 : 0.5) : Math.abs(weight) / scene.strongest;
    context.lineWidth = crowded ? 1 / window.devicePixelRatio : 0.6 + thickest * size;
    context.strokeStyle = look ? look.colour : signColour(weight);
    context.setLineDash((look ? look.dashed : !link.confirmed) && !crowded ? [5, 4] : []);
    context.beginPath();
    context.moveTo(a.x, a.y);
    const control = bend(a, b);
    if (control) context.quadraticCurveTo(control.x, control.y, b.x, b.y);
    else context.lineTo(b.x, b.y);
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

function paintDots({context}, dots, isLit, {focus, palette}) {
  context.lineWidth = 1.2;
  for (const {node, x, y, r} of dots) {
    const colour = palette ? moduleColour(palette, node.module) : geneInk;
    const ink = isLit ? colour : paleColour(colour);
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

// Maps each node to its dot. Around a chosen gene, those without an edge to it make room.
function sceneDots({linksOf, places, transform, focus}, isMinor) {
  return new Map([...linksOf].map(([node, links]) => {
    const {x, y} = places.get(node);
    const r = Math.min(9, 3.5 + Math.sqrt(links.length)) * Math.min(1, Math.max(0.12, transform.k ** 0.8));
    // Positive when the neighbours lie to the right, so that the label is better on the left.
    const toFocus = node === focus ? [] : touching(links, focus);
    const pull = d3.sum(toFocus.length > 0 ? toFocus : links, link => places.get(otherEnd(link, node)).x - x);
    return [node, {node, pull, degree: links.length, x: transform.applyX(x), y: transform.applyY(y),
      r: node === focus ? Math.max(r, 6) : isMinor(node) ? Math.min(r, 3) : r}];
  }));
}

// Returns the dots that are in view.
function paintScene(surface, scene, labelSize = 12) {
  const {focus, changes} = scene;
  const dimmed = focus && scene.dimOthers;
  const stressed = dimmed ? touching(scene.edges, focus) : changes ? [...changes.keys()] : scene.edges;
  const lit = new Set([focus]);
  for (const link of stressed) lit.add(link.source).add(link.target);
  const near = new Set((scene.linksOf.get(focus) || []).map(link => otherEnd(link, focus)));
  const dots = sceneDots(scene, node => dimmed && !lit.has(node));
  const rank = ({node, degree}) =>
    degree + (node === focus ? 2e6 : near.has(node) ? 1e6 : 0) + ((dimmed || changes) && lit.has(node) ? 1e5 : 0);
  const inView = [...dots.values()]
    .filter(({x, y}) => x > 0 && x < surface.width && y > 0 && y < surface.height)
    .sort((a, b) => rank(b) - rank(a));

  // Edges lie over the pale dots. They go round all dots, except in a distant view of the whole or in a crowd.
  const bends = (dimmed || scene.transform.k > 0.4) && stressed.length * inView.length <= 3e5;
  const bend = (a, b) => bends ? bendAround(a, b, inView, dot => lit.has(dot.node) ? 20 : 1) : null;
  if (dimmed || changes) {
    const own = new Set(stressed);
    paintEdges(surface, scene, dots, scene.edges.filter(link => !own.has(link)), dimmed ? 0.15 : 0.7);
  }
  paintDots(surface, inView.filter(dot => !lit.has(dot.node)).reverse(), false, scene);
  paintEdges(surface, scene, dots, stressed, 0.85, bend);
  paintDots(surface, inView.filter(dot => lit.has(dot.node)).reverse(), true, scene);
  paintLabels(surface, inView, near.size > 0 ? Math.min(60, near.size) + 1 : 8, lit, focus, labelSize);
  return inView;
}

function paintNetwork(canvas, scene, labelSize) {
  return paintScene(clearCanvas(canvas), scene, labelSize);
}
