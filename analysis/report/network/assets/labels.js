// Names the dots of a picture, each where it covers no other name.
"use strict";

// Boxes have their left edge in `x`, and their middle in `y`.
function boxesOverlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

// The places for a name at some distance from its dot, those away from its neighbours first. Each touches `anchor`.
function labelPlaces({x, y, r, pull}, width, height, distance, pictureWidth) {
  const angles = distance === 0 ? [0, 180, 270, 90] : [0, 330, 30, 300, 60, 180, 210, 150, 240, 120, 270, 90];
  return angles.map(degrees => {
    const [cos, sin] = [Math.cos, Math.sin].map(f => f(degrees * Math.PI / 180));
    const right = pull > 0 ? -cos : cos;
    const anchor = {x: x + right * (r + 3 + distance), y: y + sin * (r + 3 + distance)};
    const upright = Math.abs(right) < 0.01;
    const centred = Math.max(0, Math.min(x - width / 2, pictureWidth - width));
    return {x: upright ? centred : anchor.x - (right < 0 ? width : 0), y: anchor.y + (upright ? 0.4 * sin * height : 0),
      width, height, anchor, distance};
  });
}

function paintLeader(context, dot, {anchor}) {
  const share = dot.r / Math.hypot(anchor.x - dot.x, anchor.y - dot.y);
  Object.assign(context, {lineWidth: 0.7, strokeStyle: "#505050"});
  context.setLineDash([1.5, 1.5]);
  context.beginPath();
  context.moveTo(dot.x + share * (anchor.x - dot.x), dot.y + share * (anchor.y - dot.y));
  context.lineTo(anchor.x, anchor.y);
  context.stroke();
  context.setLineDash([]);
}

// The dots are labelled in order. The first `leading` may cover pale dots or stand further off, at the end of a dotted
// line. In a crowd only they are labelled.
function paintLabels({context, width, height}, dots, leading, lit, focus, size) {
  const labels = [];
  const crowded = dots.length > 800;
  const boxOf = ({x, y, r}) => ({x: x - r, y, width: 2 * r, height: r});
  const allDots = crowded ? [] : dots.map(boxOf);
  const litDots = dots.slice(0, 800).filter(dot => lit.has(dot.node)).map(boxOf);
  const isFree = (box, others) => box.x >= 0 && box.x + box.width <= width && box.y > size / 2 &&
    box.y < height - size / 2 && ![labels, others].some(boxes => boxes.some(other => boxesOverlap(box, other)));
  Object.assign(context, {textBaseline: "middle", lineJoin: "round"});
  for (const [rank, dot] of (crowded ? dots.slice(0, leading) : dots).entries()) {
    context.font = `${dot.node === focus ? "bold " : ""}${size}px system-ui, sans-serif`;
    const length = context.measureText(dot.node.name).width + 2;
    const find = (distances, others) =>
      distances.flatMap(distance => labelPlaces(dot, length, size + 1, distance, width)).find(box => isFree(box, others));
    const box = (!crowded && find([0], allDots)) ||
      (rank < leading && (find(focus ? [0, 12, 26, 42, 60, 80] : [0], litDots) || find([0], [])));
    if (!box) continue;
    labels.push(box);
    if (box.distance > 0) paintLeader(context, dot, box);
    Object.assign(context, {lineWidth: 3, strokeStyle: "#ffffffe0", fillStyle: lit.has(dot.node) ? "#1a1a1a" : "#98a2ab"});
    context.strokeText(dot.node.name, box.x, box.y);
    context.fillText(dot.node.name, box.x, box.y);
  }
}
