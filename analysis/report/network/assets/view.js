// The canvas of network.html: where the genes lie, and zooming and pointing.
"use strict";

class NetworkView {
  transform = d3.zoomIdentity;
  dots = [];
  frame = null;
  // The gene that the picture is fitted to, null for the whole network, and undefined once the reader has moved it.
  centre = null;
  stopArranging = () => {};

  // `shown` is kept up to date by the page, as shown.js describes it.
  constructor(canvas, shown) {
    Object.assign(this, {canvas, shown});
    this.zoom = d3.zoom().scaleExtent([0.005, 20]).clickDistance(4).on("zoom", () => {
      this.transform = d3.event.transform;
      if (d3.event.sourceEvent) this.centre = undefined;
      this.redraw();
    });
    d3.select(canvas).call(this.zoom)
      .on("click", () => pageState.set({gene: this.nodeAt(d3.mouse(canvas))?.name ?? ""}))
      .on("mousemove", () => {
        const node = this.nodeAt(d3.mouse(canvas));
        canvas.title = node ? node.name : "";
        canvas.style.cursor = node ? "pointer" : "";
      });
    canvas.addEventListener("keydown", event => this.moveByKey(event));
    new ResizeObserver(() => this.fit(this.centre)).observe(canvas);
  }

  // Genes move only here, never with the time or the threshold.
  rearrange() {
    this.stopArranging();
    this.stopArranging = arrange(this.shown.links, (places, done) => {
      placeRemaining(places, this.shown.graph.links);
      this.places = places;
      d3.select("#arranging").property("hidden", done);
      this.fit(this.centre);
    });
  }

  // Brings a gene and its neighbours into view, or with null all genes.
  fit(centre) {
    this.centre = centre;
    this.redraw();
    if (centre !== undefined) {
      d3.select(this.canvas).call(this.zoom.transform, this.transformFor(this.canvas.clientWidth, this.canvas.clientHeight));
    }
  }

  // Shows in a box of any size what the canvas shows.
  transformFor(width, height) {
    const {centre, canvas, shown: {linksOf}} = this;
    if (centre === undefined) {
      const [x, y] = this.transform.invert([canvas.clientWidth / 2, canvas.clientHeight / 2]);
      return d3.zoomIdentity.translate(width / 2, height / 2)
        .scale(this.transform.k * Math.min(width / canvas.clientWidth, height / canvas.clientHeight)).translate(-x, -y);
    }
    const nodes = linksOf.has(centre) ? [centre, ...linksOf.get(centre).map(link => otherEnd(link, centre))] : linksOf.keys();
    return fitTransform([...nodes].map(node => this.places.get(node)), width, height);
  }

  moveByKey(event) {
    const [x, y] = {ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1]}[event.key] || [0, 0];
    const factor = {"+": 1.3, "=": 1.3, "-": 1 / 1.3}[event.key] || 1;
    if (event.ctrlKey || event.metaKey || event.altKey || (x === 0 && y === 0 && factor === 1)) return;
    event.preventDefault();
    this.centre = undefined;
    const step = 40 / this.transform.k;
    d3.select(this.canvas).call(this.zoom.translateBy, step * x, step * y).call(this.zoom.scaleBy, factor);
  }

  nodeAt([x, y]) {
    const distance = dot => Math.hypot(dot.x - x, dot.y - y);
    const nearest = this.dots[d3.scan(this.dots, (a, b) => distance(a) - distance(b))];
    return nearest && distance(nearest) < nearest.r + 6 ? nearest.node : null;
  }

  redraw() {
    if (this.frame === null) this.frame = requestAnimationFrame(() => this.paint());
  }

  scene() {
    const {places, transform, shown: {linksOf, edges, changes, time, focus, graph}} = this;
    return {places, transform, linksOf, edges, changes, time, focus, dimOthers: true, strongest: graph.strongest,
      palette: pageState.values.modules ? graph.palette : null};
  }

  paint() {
    this.frame = null;
    this.dots = paintNetwork(this.canvas, this.scene());
  }
}
