// Connects the controls of network.html to its view.
"use strict";

let networkView = null;

function connectSearch(view) {
  const search = d3.select("#search");
  const typed = () => search.property("value").trim();
  const matches = () => {
    const text = typed().toLowerCase();
    const rank = ({name}) => name === typed() ? -1 : 1000 * name.toLowerCase().indexOf(text) + name.length;
    return view.graph.nodes.filter(node => node.name.toLowerCase().includes(text)).sort((a, b) => rank(a) - rank(b));
  };
  search.on("input", () => {
    if (typed() === "") return view.set({focus: null});
    const found = matches().slice(0, 20);
    d3.select("#matches").selectAll("option").data(found).join("option").attr("value", node => node.name);
    if (found.length === 0) {
      view.set({focus: null});
      d3.select("#gene").append("p").text(`No gene named ${typed()} has an edge on this page.`);
    } else if (found[0].name.toLowerCase() === typed().toLowerCase()) {
      view.goTo(found[0]);
    }
  }).on("keydown", () => {
    const best = d3.event.key === "Enter" && typed() !== "" && matches()[0];
    if (best) view.goTo(best);
  });
}

function connectTime(view) {
  const count = view.graph.times.length;
  const slider = d3.select("#time").attr("max", count - 1);
  const together = d3.select("#all-times");
  let player = null;
  const play = on => {
    clearInterval(player);
    player = on ? setInterval(() => view.set({time: (+slider.property("value") + 1) % count}), 900) : null;
    d3.select("#play").text(on ? "Pause" : "Play");
  };
  const choose = all => {
    play(false);
    view.set({time: all ? null : +slider.property("value")});
  };
  slider.on("input", () => choose(false));
  together.on("change", () => choose(together.property("checked")));
  d3.select("#play").on("click", () => play(player === null));
}

function connectComparison(view) {
  const {times} = view.graph;
  const choices = [[null, "The edges"], ["parent", `Changes since the ${isBranched(view.graph) ? "parent" : "time before"}`],
    ...times.map((label, time) => [time, `Changes since ${label}`])];
  const menu = d3.select("#since").property("disabled", times.length === 1);
  menu.selectAll("option").data(choices).join("option").text(([, label]) => label);
  menu.on("change", () => {
    const [since] = choices[menu.property("selectedIndex")];
    const {time} = view.state;
    const compares = t => t !== null && t !== since && (since !== "parent" || view.graph.parents[t] >= 0);
    view.set({since, time: since === null || compares(time) ? time : [...times.keys()].find(compares) || 0});
  });
  d3.select("#modules").on("change", () => view.set({modules: d3.event.target.checked}));
}

// In a called graph, the same controls set the false discovery rate.
function connectThreshold(view, scale) {
  const {called, floor, highestFdr} = view.graph;
  const choose = value => view.set(called ? {fdr: Math.min(value, highestFdr)} : {threshold: value});
  if (called) d3.select("[for=threshold]").text("False discovery rate");
  d3.select("#threshold").on("input", () => choose(scale.threshold(+d3.event.target.value)));
  d3.select("#threshold-value").attr("min", floor).attr("max", highestFdr).on("change", () => {
    const typed = d3.event.target.valueAsNumber;
    if (Number.isNaN(typed)) view.set({});
    else choose(Math.max(floor, typed));
  });
  d3.select("#unconfirmed").on("change", () => {
    view.set({unconfirmed: d3.event.target.checked});
    view.rearrange();
  });
}

function connectTools(view) {
  d3.select("#fit").on("click", () => view.showAll());
  d3.select("#rearrange").on("click", () => view.rearrange());
  const save = (address, name) => d3.create("a").attr("href", address).attr("download", name).node().click();
  d3.select("#save").on("click", () => save(view.canvas.toDataURL(), "network.png"));
  d3.select("#save-svg").on("click", () => {
    const cut = view.graph.called ? `false discovery rate ${view.state.fdr}` : `threshold ${view.state.threshold}`;
    const svg = sceneAsSvg(view.scene(), view.canvas.clientWidth, view.canvas.clientHeight, `${statusText(view)}; ${cut}`);
    save(URL.createObjectURL(new Blob([svg], {type: "image/svg+xml"})), "network.svg");
  });
}

function showControls({state, graph}, scale) {
  if (state.time !== null) d3.select("#time").property("value", state.time);
  const label = state.time === null ? "all" : graph.times[state.time];
  d3.select("#time").attr("aria-valuetext", label);
  d3.select("#time-label").text(label);
  d3.select("#all-times").property("checked", state.time === null);
  const cut = graph.called ? state.fdr : state.threshold;
  d3.select("#threshold").property("value", scale.position(cut)).attr("aria-valuetext", cut);
  d3.select("#threshold-value").property("value", cut);
  d3.select("#unconfirmed").property("checked", state.unconfirmed);
}

function showMessages(graph) {
  d3.select("#description").selectAll("p").data(pageData.description.split("\n")).join("p").attr("class", "note")
    .text(text => text);
  d3.select("#messages").selectAll("p").data(pageData.warnings).join("p").attr("class", "warning").text(text => text);
  if (pageData.limitNote) d3.select("#messages").append("p").attr("class", "note").text(pageData.limitNote);
  if (graph.links.every(link => link.confirmed)) d3.select("#unconfirmed-choice").style("display", "none");
  if (!graph.palette) d3.select("#modules-choice").style("display", "none");
}

document.addEventListener("DOMContentLoaded", () => {
  const graph = readGraph(pageData.network);
  const {threshold, gene} = pageData;
  const scale = graph.called ? rateScale(graph) : thresholdScale(graph, threshold);
  const view = networkView = new NetworkView(document.getElementById("network"), graph, () => {
    showControls(view, scale);
    showStatus(view);
    showSweep(view, scale);
    showGene(view);
  });
  showMessages(graph);
  connectSearch(view);
  connectTime(view);
  connectComparison(view);
  connectThreshold(view, scale);
  connectTools(view);

  // Rather than open nearly empty, the page shows unconfirmed edges where they are the majority, and starts at the
  // first time that has an edge.
  const edges = edgesAt(graph.links, threshold);
  const unconfirmed = mostlyUnconfirmed(edges);
  const shown = edges.filter(link => link.confirmed || unconfirmed);
  view.set({
    threshold,
    unconfirmed,
    time: Math.max(0, graph.times.findIndex((_, time) => edgesAt(shown, threshold, time).length > 0)),
    focus: graph.nodes.find(node => node.name === gene) || null,
  });
  view.rearrange();
});
