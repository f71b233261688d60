// The canvas of network.html: what it shows, and zooming and pointing.
"use strict";

class NetworkView {
  // `changed` is called after each change of the state.
  constructor(canvas, graph, changed) {
    Object.assign(this, {canvas, graph, changed, transform: d3.zoomIdentity, dots: [], frame: null});
    // `since` is null for the edges of one time. To show changes it is another time, or "parent".
    this.state = {threshold: 0, fdr: graph.fdr, time: 0, since: null, unconfirmed: false, focus: null, modules: true};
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
    new ResizeObserver(() => this.moved ? this.redraw() : this.showAll()).observe(canvas);
  }

  set(changes) {
    const {threshold, fdr, time, since, unconfirmed} = Object.assign(this.state, changes);
    if ("fdr" in changes) callAt(this.graph, fdr);
    if (["threshold", "fdr", "unconfirmed"].some(key => key in changes)) {
      this.allowed = this.graph.links.filter(link => link.confirmed || unconfirmed);
      this.links = edgesAt(this.allowed, threshold);
      this.linksOf = adjacency(this.links);
    }
    this.from = since === null || time === null ? -1 : since === "parent" ? this.graph.parents[time] : since;
    this.changes = this.from < 0 ? null : changesBetween(this.graph, this.links, this.from, this.state);
    this.edges = this.changes ? [...this.changes.keys()] : edgesAt(this.links, threshold, time);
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

  scene() {
    const {places, transform, linksOf, edges, changes, graph, state: {time, focus, modules}} = this;
    return {places, transform, linksOf, edges, changes, time, focus, dimOthers: true, strongest: graph.strongest,
      palette: modules ? graph.palette : null};
  }

  paint() {
    this.frame = null;
    this.dots = paintNetwork(this.canvas, this.scene());
  }
}
