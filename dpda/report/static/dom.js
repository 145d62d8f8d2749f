// Making elements. A string child always becomes a text node, so no name is ever read as markup.

const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** The names whose values are true, as a class attribute. */
const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

/** One element that holds `children`, however many: a call takes only so many arguments. */
function holding(element, children) {
  for (const child of children) element.append(child);
  return element;
}

/** Fill a description list from [term, value] pairs. */
function describe(list, pairs) {
  const entry = ([term, value]) => html("div", {}, html("dt", {}, term), html("dd", {}, value));
  list.replaceChildren(...pairs.map(entry));
}

/** Give a menu these [value, text] options, keeping its choice. If it has them, leave it be. */
function offer(menu, options) {
  const held = [...menu.options].map(({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(held) === JSON.stringify(options)) return;
  const chosen = menu.value;
  menu.replaceChildren();
  holding(menu, options.map(([value, text]) => new Option(text, value, false, value === chosen)));
}

const pageFont = () => getComputedStyle(document.body).fontFamily;
const themed = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
