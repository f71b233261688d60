// Makes the tables of results sortable, and prepares their cells for narrow columns and screens.
"use strict";

function sortRows(table, heading, firstOrder) {
  const column = heading.cellIndex;
  const isNumber = heading.classList.contains("number");
  const before = heading.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : isNumber;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");

  const sign = descending ? -1 : 1;
  const collator = new Intl.Collator("en", {numeric: true});
  const compare = (a, b) => {
    if (!isNumber) return sign * collator.compare(a, b);
    const [x, y] = [parseFloat(a), parseFloat(b)];
    return Number.isNaN(x) || Number.isNaN(y) ? Number.isNaN(x) - Number.isNaN(y) : sign * (x - y);
  };
  const text = row => row.cells[column].textContent;
  table.tBodies[0].append(...[...firstOrder].sort((a, b) => compare(text(a), text(b))));
  markGroups(table);
}

function markGroups(table) {
  let last = null;
  for (const row of table.tBodies[0].rows) {
    const group = row.querySelector(".group")?.textContent;
    row.classList.toggle("starts-group", group !== undefined && group !== last);
    last = group;
  }
}

function setErrorApart(cell) {
  const at = cell.textContent.indexOf(" ± ");
  if (at < 0) return;
  const error = document.createElement("span");
  error.className = "error";
  error.append(cell.firstChild.splitText(at));
  cell.append(error);
}

function prepareSheet(table) {
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  table.classList.toggle("many-columns", headings.length > 8);
  for (const cell of table.tBodies[0].querySelectorAll("td")) {
    cell.dataset.label = headings[cell.cellIndex].textContent;
    if (cell.classList.contains("number")) setErrorApart(cell);
  }
  for (const heading of headings) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortRows(table, heading, rows));
  }
  markGroups(table);
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".sheet table").forEach(prepareSheet));
