// A table that can be sorted and searched. Only one page of its rows is ever in the document.

const PAGE_ROWS = 15;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * A column is {title, value, show, kind}. `value(row)` is what sorts, and what is searched if it
 * is text. `show(value, row)` is what the cell holds, and `kind` is the cell's class.
 */
class Table {
  #rows = [];
  #columns = [];
  #words = [];
  #page = 0;
  #head = html("tr");
  #body = html("tbody");
  #range = html("span", { class: "quiet" });
  #back = html("button", { title: "Previous page", click: () => this.#turn(-1) }, "‹");
  #on = html("button", { title: "Next page", click: () => this.#turn(1) }, "›");

  constructor(id, { order = null, onChoose = null, isChosen = () => false } = {}) {
    Object.assign(this, { order, onChoose, isChosen });
    const table = html("table", {}, html("thead", {}, this.#head), this.#body);
    this.element = html(
      "div",
      { id, role: "tabpanel" },
      html("div", { class: "scroller" }, table),
      html("div", { class: "pager" }, this.#range, this.#back, this.#on),
    );
  }

  show(columns, rows) {
    const titles = (list) => list.map((column) => column.title).join();
    const changed = titles(columns) !== titles(this.#columns);
    [this.#columns, this.#rows] = [columns, rows];
    if (changed) this.#head.replaceChildren(...columns.map((_, index) => this.#heading(index)));
    this.draw();
  }

  /** Keep the rows that hold every word of `text`. */
  search(text) {
    this.#words = text.toLowerCase().split(/\s+/).filter(Boolean);
    this.#page = 0;
    this.draw();
  }

  draw() {
    const rows = this.#sorted(this.#rows.filter((row) => this.#matches(row)));
    const lastPage = Math.max(Math.ceil(rows.length / PAGE_ROWS) - 1, 0);
    this.#page = Math.min(this.#page, lastPage);
    const first = this.#page * PAGE_ROWS;
    const shown = rows.slice(first, first + PAGE_ROWS);
    this.#body.replaceChildren(...shown.map((row) => this.#row(row)));
    this.#range.textContent = rows.length
      ? `${whole(first + 1)}–${whole(first + shown.length)} of ${whole(rows.length)}`
      : "Nothing to show";
    this.#back.disabled = this.#page === 0;
    this.#on.disabled = this.#page === lastPage;
    [...this.#head.children].forEach((heading, index) => {
      const direction = this.order?.descending ? "descending" : "ascending";
      heading.ariaSort = this.order?.column === this.#columns[index].title ? direction : null;
    });
  }

  #turn(pages) {
    this.#page += pages;
    this.draw();
  }

  #matches(row) {
    if (!this.#words.length) return true;
    const texts = this.#columns.map(({ value }) => value(row)).filter((v) => typeof v === "string");
    const text = texts.join("\n").toLowerCase();
    return this.#words.every((word) => text.includes(word));
  }

  /** Unknown values come last either way. */
  #sorted(rows) {
    const { value } = this.#columns.find(({ title }) => title === this.order?.column) ?? {};
    if (!value) return rows;
    const sign = this.order.descending ? -1 : 1;
    return rows.sort((first, second) => {
      const [a, b] = [value(first), value(second)];
      if (a == null || b == null) return (a == null) - (b == null);
      return sign * (typeof a === "string" ? collator.compare(a, b) : a - b);
    });
  }

  #heading(column) {
    const { title, kind } = this.#columns[column];
    const click = () => {
      const again = this.order?.column === title;
      const descending = again ? !this.order.descending : kind === "figure";
      this.order = { column: title, descending };
      this.#page = 0;
      this.draw();
    };
    return html("th", { class: kind, scope: "col" }, html("button", { click }, title));
  }

  #row(row) {
    const cells = this.#columns.map(({ value, show = (text) => text, kind }) =>
      html("td", { class: kind }, show(value(row), row)),
    );
    if (!this.onChoose) return html("tr", {}, ...cells);
    const click = () => this.onChoose(row);
    const keydown = (event) => event.key === "Enter" && click();
    const chosen = this.isChosen(row) ? "chosen" : null;
    return html("tr", { class: chosen, tabindex: 0, click, keydown }, ...cells);
  }
}
