// The canvas of network.html: what it shows, and zooming and pointing.
"use strict";

class NetworkView {
  // `changed` is called after each change of the state.
  constructor(canvas, graph, changed) {
    Object.assign(this, {canvas, graph, changed, transform: d3.zoomIdentity, dots: [], frame: null});
    this.state = {threshold: 0, time: 0, unconfirmed: false, focus: null};
    this.stopArranging = () => {};
    this.zoom = d3.zoom().scaleExtent([0.005, 20]).clickDistance(4).on("zoom", () => {
      this.transform = d3.event.transform;
      if (d3.event.sourceEvent) this.moved = true;
      this.redraw();
    });
    d3.select(canvas).call(this.zoom)
      .on("click", () => this.set({focus: this.nodeAt(d3.mouse(canvas))}))
      .on("mousemove", () => {
        const node = this.nodeAt(d3.mouse(canvas));
        canvas.title = node ? node.name : "";
        canvas.style.cursor = node ? "pointer" : "";
      });
    window.addEventListener("resize", () => this.moved ? this.redraw() : this.showAll());
  }

  set(changes) {
    const {threshold, time, unconfirmed} = Object.assign(this.state, changes);
    this.allowed = this.graph.links.filter(link => link.confirmed || unconfirmed);
    this.links = edgesAt(this.allowed, threshold);
    this.linksOf = adjacency(this.links);
    this.edges = edgesAt(this.links, threshold, time);
    this.redraw();
    this.changed();
  }

  // Genes move only here, never with the time or the threshold.
  rearrange() {
    this.stopArranging();
    this.moved = false;
    this.stopArranging = arrange(this.links, (places, done) => {
      placeRemaining(places, this.graph.links);
      this.places = places;
      this.arranging = !done;
      if (!this.moved) this.showAll();
      if (this.followed && this.followed === this.state.focus) this.goTo(this.followed);
      this.redraw();
      this.changed();
    });
  }

  showAll() {
    this.moved = false;
    this.zoomTo([...this.linksOf.keys()]);
  }

  // Selects a gene and brings it and its neighbours into view.
  goTo(node) {
    this.set({focus: node});
    this.followed = this.arranging ? node : null;
    this.moved = true;
    this.zoomTo([node, ...(this.linksOf.get(node) || []).map(link => otherEnd(link, node))]);
  }

  zoomTo(nodes) {
    const places = nodes.map(node => this.places.get(node));
    d3.select(this.canvas)
      .call(this.zoom.transform, fitTransform(places, this.canvas.clientWidth, this.canvas.clientHeight));
  }

  nodeAt([x, y]) {
    const distance = dot => Math.hypot(dot.x - x, dot.y - y);
    const nearest = this.dots[d3.scan(this.dots, (a, b) => distance(a) - distance(b))];
    return nearest && distance(nearest) < nearest.r + 6 ? nearest.node : null;
  }

  redraw() {
    if (this.frame === null) this.frame = requestAnimationFrame(() => this.paint());
  }

  paint() {
    this.frame = null;
    const {places, transform, linksOf, edges} = this;
    const {time, focus} = this.state;
    this.dots = paintNetwork(this.canvas,
      {places, transform, linksOf, edges, time, focus, dimOthers: true, strongest: this.graph.strongest});
  }
}
