// The parts of network.html that describe what the canvas shows.
"use strict";

const maxListedChanges = 1000;

function statusText({graph, edges, links, changes, time, from}) {
  const {times} = pageData;
  if (changes) {
    const counts = Object.entries(changeLooks).map(([kind, {label}]) =>
      `${formatCount([...changes.values()].filter(own => own === kind).length)} ${label}`);
    const span = from < 0 ? "All steps" : `From ${times[from].name} ${time === null ? "on" : `to ${times[time].name}`}`;
    return `${span}: ${counts.join(", ")}`;
  }
  const unconfirmed = edges.filter(link => !link.confirmed).length;
  let text = `${time === null ? "All times" : times[time].title}: ${counted(edges.length, "edge")} among ` +
    counted(adjacency(edges).size, "gene");
  if (unconfirmed > 0) text += `, ${formatCount(unconfirmed)} unconfirmed`;
  if (links.length === 0 && graph.links.length > 0 && !graph.called) text += ". Lower the threshold to see some";
  if (!pageState.values.changes) return text;
  if (time === null) return `${text}. Choose one time to see its changes.`;
  return `${text}. No changes are shown, as ${from < 0 ? "nothing comes before it" : `it does not follow ${times[from].name}`}.`;
}

// The number of edges at every step of the slider.
function showSweep({allowed, graph, time, cut}, steps) {
  const [width, height, thumb] = [300, 56, 8];
  const size = graph.called ? link => time === null ? d3.min(link.rates) : link.rates[time]
    : link => Math.abs(weightAt(link, time));
  const sizes = Float64Array.from(allowed, size).sort();
  const counts = steps.map(step => d3.bisectRight(sizes, step)).map(below => graph.called ? below : sizes.length - below);
  const x = d3.scaleLinear().domain([0, steps.length - 1]).range([thumb, width - thumb]);
  const y = d3.scaleSymlog().domain([0, Math.max(1, allowed.length)]).range([height, 2]);
  const at = x(nearestStep(steps, cut));
  const svg = d3.select("#sweep").text("");
  svg.append("path").attr("d", d3.area().x((_, step) => x(step)).y0(height).y1(y)(counts));
  svg.append("line").attr("x1", at).attr("x2", at).attr("y2", height);
  svg.append("text").attr("x", graph.called ? thumb : width).attr("y", 11).attr("text-anchor", graph.called ? null : "end")
    .text("edges, log scale");
}

// `choose(node)` opens a gene.
function showChanges({graph, changes}, choose) {
  const panel = d3.select("#changes").text("");
  if (!changes) return;
  const links = [...changes.keys()].sort((a, b) => a.rank - b.rank).slice(0, maxListedChanges);
  const rule = graph.called ? "The pairs that are called as changing at this rate, and most likely do so here, surest first."
    : "Coloured pairs pass the threshold at one time, and are under half of it or opposite at the other. That is no test.";
  panel.append("h2").text(counted(changes.size, "change"));
  panel.append("p").attr("class", "note")
    .text(rule + (links.length < changes.size ? ` The first ${formatCount(links.length)} are listed.` : ""));
  if (links.length === 0) return;
  const table = panel.append("table");
  table.append("thead").append("tr").selectAll("th").data(["Pair", "Change", ...graph.called ? ["Probability"] : []])
    .join("th").text(text => text);
  const body = table.append("tbody");
  for (const link of links) {
    const row = body.append("tr");
    const pair = row.append("th");
    geneButton(pair, link.source, choose);
    pair.append("span").text(" – ");
    geneButton(pair, link.target, choose);
    const {colour, label} = changeLooks[changes.get(link)];
    row.append("td").style("color", d3.color(colour).darker(0.4)).text(label);
    if (graph.called) row.append("td").text(formatProbability(link.change.probability));
  }
}

function showMessages(graph) {
  d3.select("#description").selectAll("p").data(pageData.description.split("\n")).join("p").attr("class", "note")
    .text(text => text);
  d3.select("#messages").selectAll("p").data(pageData.warnings).join("p").attr("class", "warning").text(text => text);
  if (pageData.limitNote) d3.select("#messages").append("p").attr("class", "note").text(pageData.limitNote);
  if (graph.links.every(link => link.confirmed)) d3.select("#unconfirmed-choice").remove();
  if (!graph.palette) d3.select("#modules-choice").remove();
}
