// Every table sorts by its headings. A long one can be searched, and says how many of its rows it shows. Print has all.
"use strict";

const [mostUnfoldedRows, foldedRows] = [40, 20];

function newElement(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// What was typed, or pasted from a page or a spreadsheet.
function searchWords(text) {
  return text.toLowerCase().split(/[\s,;–—"]+/).filter(word => word !== "" && word !== "-");
}

// `order` is the number of a column, from 1: negative for a descending order, and 0 for the program's own.
function sortedRows(rows, headings, order) {
  const column = Math.abs(order) - 1;
  if (!headings[column]) return rows;
  const collator = new Intl.Collator("en", {numeric: true});
  const compare = (a, b) => {
    if (!headings[column].classList.contains("number")) return Math.sign(order) * collator.compare(a, b);
    const [x, y] = [parseFloat(a), parseFloat(b)];
    return Number.isNaN(x) || Number.isNaN(y) ? Number.isNaN(x) - Number.isNaN(y) : Math.sign(order) * (x - y);
  };
  return [...rows].sort((a, b) => compare(a.cells[column].textContent, b.cells[column].textContent));
}

function markGroups(rows) {
  let last = null;
  for (const row of rows) {
    const group = row.querySelector(".group")?.textContent;
    row.classList.toggle("starts-group", group !== undefined && group !== last);
    last = group;
  }
}

function setErrorApart(cell) {
  const at = cell.textContent.indexOf(" ± ");
  if (at >= 0) cell.append(newElement("span", {className: "error"}, cell.firstChild.splitText(at)));
}

// For narrow columns and screens.
function fitSheet(sheet, table, headings) {
  table.classList.toggle("many-columns", headings.length > 8);
  table.classList.toggle("cards", headings.length > 2);
  for (const cell of table.tBodies[0].querySelectorAll("td")) {
    cell.dataset.label = headings[cell.cellIndex].textContent;
    if (cell.classList.contains("number")) setErrorApart(cell);
  }
  // A header stays in view only while its table does not scroll sideways.
  const observer = new ResizeObserver(() => requestAnimationFrame(() =>
    sheet.dataset.fits = table.offsetWidth <= sheet.clientWidth));
  for (const element of [sheet, table]) observer.observe(element);
}

// Returns a function that takes the number of rows that were found, and whether only the first are shown.
function addRowControls(sheet, total, keys) {
  const search = newElement("input", {type: "search", autocomplete: "off", spellcheck: false});
  const toggle = newElement("button", {type: "button", onclick: () => {
    pageState.set({[keys.all]: !pageState.values[keys.all]});
    if (!pageState.values[keys.all]) toggle.scrollIntoView({block: "nearest"});
  }});
  const [onScreen, inPrint] = ["on-screen", "in-print"].map(className => newElement("span", {className}));
  onScreen.setAttribute("aria-live", "polite");
  sheet.before(newElement("p", {className: "controls"}, newElement("label", {}, "Find rows ", search)));
  sheet.after(newElement("p", {className: "row-count"}, onScreen, inPrint, " ", toggle));
  pageState.bind(search, keys.find);
  return (found, folded) => {
    const matching = `${found} of ${total} rows have “${search.value}”.`;
    inPrint.textContent = found < total ? matching : `All ${total} rows.`;
    onScreen.textContent = !folded ? inPrint.textContent
      : found < total ? `${matching} These are the first ${foldedRows}.` : `${foldedRows} of ${total} rows.`;
    toggle.textContent = folded ? `Show all ${found}` : "Show fewer";
    toggle.hidden = found <= mostUnfoldedRows;
  };
}

function prepareSheet(sheet, number) {
  const table = sheet.querySelector("table");
  const [headings, rows] = [[...table.tHead.rows[0].cells], [...table.tBodies[0].rows]];
  const texts = new Map(rows.map(row => [row, [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase()]));
  const keys = Object.fromEntries(["sort", "find", "all"].map(key => [key, `${sheet.id || `table-${number}`}.${key}`]));
  pageState.declare({[keys.sort]: 0, [keys.find]: "", [keys.all]: false});
  fitSheet(sheet, table, headings);
  headings.forEach((heading, column) => {
    heading.append(newElement("button", {type: "button"}, ...heading.childNodes));
    heading.addEventListener("click", () => {
      const first = heading.classList.contains("number") ? -1 - column : 1 + column;
      pageState.set({[keys.sort]: pageState.values[keys.sort] === first ? -first : first});
    });
  });
  const showCount = rows.length > foldedRows / 2 ? addRowControls(sheet, rows.length, keys) : null;
  pageState.watch(Object.values(keys), ({[keys.sort]: order, [keys.find]: text, [keys.all]: all}) => {
    headings.forEach((heading, column) => heading.setAttribute("aria-sort",
      Math.abs(order) !== column + 1 ? "none" : order > 0 ? "ascending" : "descending"));
    const words = showCount ? searchWords(text) : [];
    const found = sortedRows(rows, headings, order).filter(row => words.every(word => texts.get(row).includes(word)));
    const folded = !all && found.length > mostUnfoldedRows;
    found.forEach((row, place) => row.classList.toggle("folded", folded && place >= foldedRows));
    table.tBodies[0].replaceChildren(...found);
    markGroups(found);
    showCount?.(found.length, folded);
  });
}

// On the window, so that it runs after the page's own scripts, which may add to the rows.
addEventListener("DOMContentLoaded", () => document.querySelectorAll(".sheet").forEach(prepareSheet));
