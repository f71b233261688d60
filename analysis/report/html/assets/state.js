// All that a reader has chosen on a page. Controls only set it, and the page is drawn from it alone. What differs from
// the defaults is kept in the address, so a reload or a link gives the same view.
"use strict";

class PageState {
  defaults = {};
  values = {};
  watchers = [];
  pending = null;
  recentWrites = 0;

  constructor() {
    // A link within the page fires this too, perhaps just after it has set something.
    addEventListener("popstate", () => this.pending === null ? this.set(this.read(this.defaults)) : this.write());
  }

  // Adds keys. Each has the type of its default: text, number or boolean.
  declare(defaults) {
    Object.assign(this.defaults, defaults);
    Object.assign(this.values, this.read(defaults));
  }

  // Calls `draw(values)` now, and whenever one of these keys changes.
  watch(keys, draw) {
    this.watchers.push({keys, draw});
    draw(this.values);
  }

  // Ties a key to a text box, a menu or a checkbox.
  bind(control, key) {
    const property = control.type === "checkbox" ? "checked" : "value";
    control.addEventListener(control.tagName === "SELECT" ? "change" : "input", () => this.set({[key]: control[property]}));
    this.watch([key], values => {
      if (control[property] !== values[key]) control[property] = values[key];
    });
  }

  set(changes) {
    const changed = Object.keys(changes).filter(key => changes[key] !== this.values[key]);
    if (changed.length === 0) return;
    Object.assign(this.values, changes);
    for (const {keys, draw} of this.watchers) {
      if (keys.some(key => changed.includes(key))) draw(this.values);
    }
    // Browsers refuse more than 100 new addresses in ten seconds, which a dragged slider would pass.
    if (this.recentWrites < 50) return this.write();
    clearTimeout(this.pending);
    this.pending = setTimeout(() => this.write(), 250);
  }

  read(defaults) {
    const given = new URLSearchParams(location.search);
    const value = (text, usual) => {
      if (text === null) return usual;
      if (typeof usual === "boolean") return text === "true";
      return typeof usual === "string" ? text : Number.isFinite(parseFloat(text)) ? parseFloat(text) : usual;
    };
    return Object.fromEntries(Object.entries(defaults).map(([key, usual]) => [key, value(given.get(key), usual)]));
  }

  write() {
    clearTimeout(this.pending);
    this.pending = null;
    // A page within a notebook has no address of its own.
    if (!["file:", "http:", "https:"].includes(location.protocol)) return;
    const address = new URL(location);
    for (const [key, value] of Object.entries(this.values)) {
      if (value === this.defaults[key]) address.searchParams.delete(key);
      else address.searchParams.set(key, value);
    }
    history.replaceState(null, "", address);
    ++this.recentWrites;
    setTimeout(() => --this.recentWrites, 10000);
  }
}

const pageState = new PageState();
