// The tabs of flows, links, splits, nodes and the log: their columns, and the filters above them.

const LEVELS = ["debug", "info", "warning", "error"];

const words = (title, value, show) => ({ title, value, show });
const figures = (title, value, show = (number) => figure(number)) =>
  ({ title, value, show, kind: "figure" });
const toned = (word) => html("span", { class: tone(word) }, word);

function meter(share) {
  if (share == null) return UNKNOWN;
  const style = `width: ${percent(share, 1)}; background: ${loadColour(share)}`;
  return html("span", {}, percent(share), html("span", { class: "meter" }, html("i", { style })));
}

/** A flow's place on its utility curve, small enough for a row. */
function sketch(flow, [rates, values]) {
  const [width, height] = [90, 16];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const x = (rate) => (width * rate) / rates.at(-1);
  const y = (value) => height * (1 - (value - low) / (high - low || 1));
  const points = rates.map((rate, index) => `${x(rate)},${y(values[index])}`).join(" ");
  const picture = svg("svg", { class: "sketch", width, height }, svg("polyline", { points }));
  if (flow.utility != null) {
    picture.append(svg("circle", { cx: x(flow.rate), cy: y(flow.utility / flow.weight), r: 3 }));
  }
  return picture;
}

class Tables {
  #tabs = new Map();
  #searches = new Map();
  #log = [];

  constructor(onChoose, isChosen) {
    this.flows = this.#add("Flows", { onChoose, isChosen });
    this.links = this.#add("Links", { order: { column: "price", descending: true } });
    this.splits = this.#add("Splits", { order: { column: "at node", descending: false } });
    this.nodes = this.#add("Nodes");
    this.log = this.#add("Log", { order: { column: "time", descending: true } });
    byId("search").oninput = ({ target }) => this.open(this.current, target.value);
    byId("log-level").onchange = byId("log-node").onchange = () => this.showLog(this.#log);
    this.open(this.flows);
  }

  #add(title, options) {
    const name = title.toLowerCase();
    const table = new Table(`${name}-table`, options);
    const click = () => this.open(table);
    const tab = html("button", { id: `${name}-tab`, role: "tab", click }, title);
    this.#tabs.set(table, tab);
    byId("tabs").append(tab);
    byId("tables").append(table.element);
    return table;
  }

  /** Bring a table to the front. Each keeps its own search. */
  open(table, search = this.#searches.get(table) ?? "") {
    this.current = table;
    for (const [other, tab] of this.#tabs) {
      other.element.hidden = other !== table;
      tab.ariaSelected = other === table;
    }
    byId("log-level").hidden = byId("log-node").hidden = table !== this.log;
    if (byId("search").value !== search) byId("search").value = search;
    this.#searches.set(table, search);
    table.search(search);
  }

  showAllocation({ nodes, links, flows, classes: tables, curves, unit }, measured) {
    const node = (field) => (row) => nodes[row[field]].name;
    const place = (_, flow) => sketch(flow, curves[flow.curve].utility);
    const beside = (kind) => (measured ? [figures("measured", measured[kind], brief)] : []);
    this.flows.show([
      words("flow", (flow) => flow.name),
      words("source", node("source")),
      words("destination", node("destination")),
      figures(`rate (${unit})`, (flow) => flow.rate),
      ...beside("flow"),
      figures("min", (flow) => flow.min_rate),
      figures("max", (flow) => flow.max_rate),
      figures("utility", (flow) => flow.utility),
      words("place on its curve", (flow) => flow.rate && flow.rate / flow.max_rate, place),
      figures("links used", (flow) => flow.links_used),
      figures("path / shortest", stretch, (ratio) => ratio?.toFixed(2) ?? UNKNOWN),
      words("class", (flow) => tables[flow.traffic_class]?.name ?? UNKNOWN),
    ], flows);

    const remarks = ({ price, shared, lost, at_fault, capacity }) =>
      classes({ bottleneck: price > 0, shared, lost, down: !capacity, "too small": at_fault });
    this.links.show([
      words("from", node("tail")),
      words("to", node("head")),
      words("notes", remarks),
      figures(`load (${unit})`, (link) => link.load),
      ...beside("link"),
      figures("capacity", (link) => link.capacity),
      figures("utilisation", utilisation, meter),
      figures("price", (link) => link.price, brief),
    ], links);
  }

  /** The forwarding table of one class, or an empty one. */
  showSplits(allocation, chosen) {
    const node = (field) => (hop) => allocation.nodes[hop[field]].name;
    this.splits.show([
      words("to", () => classTitle(allocation, chosen)),
      words("at node", node("tail")),
      words("next hop", node("head")),
      figures("share", (hop) => hop.share, (share) => percent(share, 1)),
      figures(`rate (${allocation.unit})`, (hop) => hop.rate),
    ], chosen ? classHops(allocation, chosen) : []);
  }

  showNodes(state) {
    const rows = Object.entries(state?.nodes ?? {}).map(([name, node]) => ({ name, ...node }));
    this.nodes.show([
      words("node", (node) => node.name),
      words("state", (node) => node.state, toned),
      words("waiting for", (node) => node.waiting_for.join(", ")),
      figures("round", (node) => node.round),
      figures("bytes sent", (node) => node.bytes_sent),
      figures("records dropped", (node) => node.dropped),
      figures("pid", (node) => node.pid, (pid) => String(pid ?? UNKNOWN)),
    ], rows);

    const names = ["(collector)", ...rows.map((node) => node.name).sort(collator.compare)];
    offer(byId("log-node"), [["", "every node"], ...names.map((name) => [name, name])]);
  }

  showLog(records) {
    this.#log = records;
    const [least, node] = [LEVELS.indexOf(byId("log-level").value), byId("log-node").value];
    const wanted = (record) =>
      LEVELS.indexOf(record.level) >= least && (!node || record.node === node);
    this.log.show([
      words("time", (record) => record.time, clock),
      words("level", (record) => record.level, toned),
      words("node", (record) => record.node),
      figures("round", (record) => record.round),
      { title: "message", value: (record) => record.message, kind: "prose" },
    ], records.filter(wanted));
  }
}
