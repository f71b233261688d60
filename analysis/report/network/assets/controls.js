// Connects the controls of network.html to its state, and draws the page from that.
"use strict";

let networkView = null;

function control(id) {
  return document.getElementById(id);
}

function connectTime() {
  const {times, timeColumn} = pageData;
  const slider = Object.assign(control("time"), {max: times.length - 1});
  const choose = time => pageState.set({time: times[time].label, all: false});
  let player = null;
  const play = on => {
    clearInterval(player);
    player = on ? setInterval(() => choose((+slider.value + 1) % times.length), 900) : null;
    control("play").textContent = on ? "Pause" : "Play";
  };
  d3.select("[for=time]").text(timeColumn);
  slider.addEventListener("input", () => choose(+slider.value));
  for (const stopper of [slider, control("all-times")]) stopper.addEventListener("input", () => play(false));
  control("play").addEventListener("click", () => play(player === null));
  pageState.bind(control("all-times"), "all");
  pageState.watch(["time", "all"], state => {
    slider.value = Math.max(0, timeLabelled(state.time));
    control("time-label").textContent = state.all ? "all" : times[slider.value].name;
    slider.setAttribute("aria-valuetext", control("time-label").textContent);
  });
}

function connectComparison(graph) {
  const {times} = pageData;
  const all = [...times.keys()];
  const choices = [
    {text: "The edges", changes: false, since: ""},
    {text: `Changes since the ${isBranched() ? "parent" : "time before"}`, changes: true, since: "",
      later: all.filter(time => times[time].parent >= 0)},
    ...times.map(({name, label}, from) => {
      const others = all.filter(time => stepsBetween(from, time));
      const descendants = others.filter(time => wayTo(time).includes(from));
      return {text: `Changes since ${name}`, changes: true, since: label, later: descendants.length > 0 ? descendants : others};
    }),
  ].filter(choice => !choice.changes || choice.later.length > 0);
  const menu = Object.assign(control("since"), {disabled: choices.length === 1});
  menu.append(...choices.map(choice => new Option(choice.text)));
  menu.addEventListener("change", () => {
    const {changes, since, later} = choices[menu.selectedIndex];
    const stays = !changes || (pageState.values.all ? graph.called : later.includes(timeLabelled(pageState.values.time)));
    pageState.set({changes, since, ...stays ? {} : {time: times[later[0]].label, all: false}});
  });
  pageState.watch(["changes", "since"], ({changes, since}) => {
    menu.selectedIndex = changes ? choices.findIndex(choice => choice.changes && choice.since === since) : 0;
  });
}

function connectCut(shown, steps) {
  const {called, floor, highestFdr} = shown.graph;
  const [slider, box, note] = ["threshold", "threshold-value", "threshold-note"].map(control);
  const show = () => {
    slider.value = nearestStep(steps, shown.cut);
    slider.setAttribute("aria-valuetext", shown.cut);
    box.value = shown.cut;
    note.textContent = "";
  };
  if (called) d3.select("[for=threshold]").text("False discovery rate");
  slider.max = steps.length - 1;
  slider.addEventListener("input", () => pageState.set({cut: steps[slider.value]}));
  box.addEventListener("change", () => {
    const cut = box.value.trim() === "" ? NaN : Number(box.value.replace(",", "."));
    if (called ? cut > 0 && cut <= highestFdr : cut >= floor && cut < Infinity) {
      pageState.set({cut});
      return show();
    }
    note.textContent = `Give a number ${called ? `above 0 and up to ${highestFdr}` : `of at least ${floor}`}. ` +
      `The picture still has the ${cutText(shown)}.`;
  });
  box.addEventListener("keydown", event => {
    if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
    event.preventDefault();
    const next = event.key === "ArrowUp" ? d3.bisectRight(steps, shown.cut) : d3.bisectLeft(steps, shown.cut) - 1;
    pageState.set({cut: steps[next] ?? shown.cut});
  });
  pageState.watch(["cut"], show);
}

// Scrolls the controls, if the answer to a search would otherwise lie below them.
function revealGene() {
  const [aside, answer] = [document.querySelector("aside"), control("gene")].map(part => part.getBoundingClientRect());
  if (answer.height > 0 && (answer.top + Math.min(answer.height, 150) > aside.bottom || answer.top < aside.top)) {
    control("search").parentNode.scrollIntoView();
  }
}

function connectTools(view) {
  control("fit").addEventListener("click", () => view.fit(null));
  control("rearrange").addEventListener("click", () => {
    view.centre = null;
    view.rearrange();
  });
  control("save").addEventListener("click", () => savePng(pictureOf(view)));
  control("save-svg").addEventListener("click", () => saveFile(pictureOf(view), "network.svg"));
  pageState.bind(control("search"), "gene");
  control("search").addEventListener("keydown", event => {
    if (event.key !== "Enter") return;
    if (view.shown.focus) view.fit(view.shown.focus);
    // A phone's keyboard would cover the answer.
    if (matchMedia("(pointer: coarse)").matches) event.target.blur();
  });
  for (const key of ["unconfirmed", "modules"]) {
    if (control(key)) pageState.bind(control(key), key);
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const graph = readGraph(pageData.network);
  const steps = graph.called ? rateSteps(graph) : thresholdSteps(graph, pageData.threshold);
  const shown = {};
  const view = networkView = new NetworkView(control("network"), shown);
  const openGene = node => {
    pageState.set({gene: node.name});
    view.fit(node);
    control("gene").focus({preventScroll: true});
  };
  pageState.declare(firstState(graph));
  showMessages(graph);

  const linkKeys = ["cut", "unconfirmed"];
  const edgeKeys = [...linkKeys, "time", "all", "changes", "since"];
  pageState.watch(linkKeys, state => Object.assign(shown, shownLinks(graph, state)));
  pageState.watch(edgeKeys, state => {
    Object.assign(shown, shownEdges(shown, state));
    control("status").textContent = statusText(shown);
    showSweep(shown, steps);
    showChanges(shown, openGene);
  });
  pageState.watch([...linkKeys, "gene"], state => {
    Object.assign(shown, shownGene(shown, state));
    showGene(shown, openGene);
  });
  pageState.watch([...edgeKeys, "gene", "modules"], () => {
    d3.selectAll("#gene .times th").classed("now", (_, column) => column - 1 === shown.time);
    showLegend(d3.select("#legend"), view.scene());
    view.redraw();
  });
  view.centre = shown.focus;
  pageState.watch(["unconfirmed"], () => view.rearrange());
  pageState.watch(["gene"], revealGene);
  connectTime();
  connectComparison(graph);
  connectCut(shown, steps);
  connectTools(view);
});
