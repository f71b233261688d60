// Places the genes once for all times: forces within each connected component, then the components side by side.
"use strict";

const linkLength = 40;
const goldenAngle = Math.PI * (3 - Math.sqrt(5));

// Each component has its bodies in breadth-first order from its best connected gene, and its springs.
function splitComponents(links) {
  const linksOf = adjacency(links);
  const bodies = new Map();
  const components = [];
  for (const root of [...linksOf.keys()].sort((a, b) => linksOf.get(b).length - linksOf.get(a).length)) {
    if (bodies.has(root)) continue;
    bodies.set(root, {node: root, children: []});
    const reached = [bodies.get(root)];
    const springs = [];
    for (const body of reached) {
      for (const link of linksOf.get(body.node)) {
        const node = otherEnd(link, body.node);
        if (!bodies.has(node)) {
          bodies.set(node, {node, children: []});
          body.children.push(bodies.get(node));
          reached.push(bodies.get(node));
        }
        if (link.source === body.node) springs.push({source: body, target: bodies.get(node)});
      }
    }
    components.push({bodies: reached, springs});
  }
  return components.sort((a, b) => b.bodies.length - a.bodies.length);
}

// Starts from the breadth-first tree, each branch in a wedge of its own, which leaves the forces little to untangle.
function startAsTree({bodies}) {
  for (const body of [...bodies].reverse()) body.leaves = d3.sum(body.children, child => child.leaves) || 1;
  bodies[0].firstLeaf = 0;
  bodies.forEach((body, rank) => {
    let leaf = body.firstLeaf;
    for (const child of body.children) {
      child.firstLeaf = leaf;
      leaf += child.leaves;
    }
    const angle = 2 * Math.PI * (body.firstLeaf + body.leaves / 2) / bodies[0].leaves + rank % 7 / 1000;
    body.x = 0.6 * linkLength * Math.sqrt(rank) * Math.cos(angle);
    body.y = 0.6 * linkLength * Math.sqrt(rank) * Math.sin(angle);
  });
}

function* relax(component) {
  const {bodies, springs} = component;
  const large = bodies.length > 1000;
  const ticks = large ? 60 : Math.min(300, 12 * bodies.length);
  const simulation = d3.forceSimulation(bodies).stop().alphaDecay(1 - 0.005 ** (1 / ticks))
    .force("springs", d3.forceLink(springs).distance(linkLength))
    .force("repulsion", d3.forceManyBody().strength(large ? -40 : -140).theta(large ? 1.5 : 0.9))
    .force("x", d3.forceX().strength(0.04))
    .force("y", d3.forceY().strength(0.06));
  if (!large) simulation.force("room", d3.forceCollide(0.4 * linkLength));
  for (let tick = 0; tick < ticks; ++tick) {
    simulation.tick();
    yield;
  }
}

// Maps each node to its position.
function packComponents(components) {
  const circles = components.map(({bodies}) => {
    const [x, y] = ["x", "y"].map(axis => d3.mean(d3.extent(bodies, body => body[axis])));
    const r = d3.max(bodies, body => Math.hypot(body.x - x, body.y - y)) + linkLength / 2;
    return {bodies, centre: {x, y}, r};
  });
  d3.packSiblings(circles);
  const places = new Map();
  for (const {bodies, centre, x, y} of circles) {
    for (const body of bodies) places.set(body.node, {x: body.x - centre.x + x, y: body.y - centre.y + y});
  }
  return places;
}

// Gives the genes that only weaker links reach a place beside their strongest partner, or else around the rest.
function placeRemaining(places, links) {
  const rim = d3.max([...places.values()], place => Math.hypot(place.x, place.y)) || 0;
  let turn = 0;
  let outside = 0;
  const beside = (place, distance) => {
    const angle = goldenAngle * ++turn;
    return {x: place.x + distance * Math.cos(angle), y: place.y + distance * Math.sin(angle)};
  };
  for (const {source, target} of links) {
    if (!places.has(source) && !places.has(target)) {
      places.set(source, beside({x: 0, y: 0}, Math.hypot(rim + linkLength, linkLength * Math.sqrt(outside++))));
    }
    if (!places.has(source)) places.set(source, beside(places.get(target), 0.8 * linkLength));
    if (!places.has(target)) places.set(target, beside(places.get(source), 0.8 * linkLength));
  }
}

// Works in slices so that the page keeps answering, and calls `show(places, done)` now and then and at the end.
// Returns a function that stops it.
function arrange(links, show) {
  const components = splitComponents(links);
  components.forEach(startAsTree);
  const work = (function* () {
    for (const component of components) yield* relax(component);
  })();
  let timer = null;
  let shownAt = -Infinity;
  (function slice(milliseconds) {
    const end = performance.now() + milliseconds;
    while (performance.now() < end) {
      if (work.next().done) return show(packComponents(components), true);
    }
    if (end - shownAt > 1500) {
      show(packComponents(components), false);
      shownAt = performance.now();
    }
    timer = setTimeout(slice, 0, 50);
  })(300);
  return () => clearTimeout(timer);
}
