// Bends an edge round the dots in its way, so that it does not seem to end at one of them.
"use strict";

const clearance = 6;
// As shares of the edge's length, by preference.
const sags = [0, ...d3.range(1, 13).flatMap(step => [0.025 * step, -0.025 * step])];

// The control point of a quadratic curve between the dots `a` and `b`, or null for a straight line. `cost(dot)` says
// how bad it is to cross that dot.
function bendAround(a, b, dots, cost) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const length = Math.hypot(dx, dy);
  const near = [];
  for (const dot of dots) {
    // In lengths of the edge.
    const along = ((dot.x - a.x) * dx + (dot.y - a.y) * dy) / length ** 2;
    const across = ((dot.y - a.y) * dx - (dot.x - a.x) * dy) / length ** 2;
    if (along > 0 && along < 1 && Math.abs(across) < 0.6 && dot !== a && dot !== b) near.push({dot, along, across});
  }
  const crossed = sag => d3.sum(near, ({dot, along, across}) => {
    const gap = length * Math.abs(across - 4 * sag * along * (1 - along)) / Math.hypot(1, 4 * sag * (1 - 2 * along));
    return gap < dot.r + 1 ? cost(dot) : Math.max(0, 1 - (gap - dot.r) / clearance) * cost(dot) / 40;
  });
  let [best, least] = [0, Infinity];
  for (const sag of sags) {
    const total = crossed(sag);
    if (total < least) [best, least] = [sag, total];
    if (total === 0) break;
  }
  return best === 0 ? null : {x: a.x + dx / 2 - 2 * best * dy, y: a.y + dy / 2 + 2 * best * dx};
}
