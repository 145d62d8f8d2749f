// A what-if study: the network with each link, node or group coloured by what its loss costs.

const MAP_MARGIN = [64, 30];
const MAP_STRETCH = 1.6; // of one axis against the other, to fill the card
const MANY_NODES = 60; // above which the map is taller and its marks are smaller
const RANKS_SHOWN = 5;

const keyOf = (failed) => JSON.stringify(failed);
const nameOf = (failure) => failure.link?.join(" – ") ?? failure.node ?? failure.group;
const failures = study.failures.map((failure, index) => ({ ...failure, rank: index + 1 }));
const members = Map.groupBy(
  data.links.flatMap(({ ends, up, groups }) => (up ? groups.map((group) => ({ group, ends })) : [])),
  ({ group }) => group,
);
const linksOf = ({ link, group }) => (link ? [link] : (members.get(group) ?? []).map(({ ends }) => ends));
/** By a node's name or a link's ends. A link in several groups shows the worst of them. */
const failureOf = new Map(
  failures.toReversed().flatMap((one) => (one.node ? [one.node] : linksOf(one)).map((key) => [keyOf(key), one])),
);
const dearest = failures.reduce((most, { loss }) => Math.max(most, loss ?? 0), 0);
const shareLost = (loss) => (loss == null || !study.utility ? null : loss / Math.abs(study.utility));
const costOf = (loss) => (shareLost(loss) == null ? figure(loss) : percent(shareLost(loss), 1));

/** From 0 for a loss that costs nothing to 1 for the dearest. */
const severity = ({ loss }) => (loss == null ? 1 : Math.max(loss, 0) / (dearest || 1));
const colourOf = (failure) => (failure.loss == null ? "var(--ink)" : loadColour(severity(failure)));

class LossMap {
  chosen = null;
  #element = byId("topology");
  #scale = data.nodes.length > MANY_NODES ? 0.6 : 1;

  constructor(onChoose) {
    this.onChoose = onChoose;
    new ResizeObserver(() => this.draw()).observe(this.#element);
  }

  draw() {
    const { width, height } = this.#element.getBoundingClientRect();
    this.points = this.#projected(width, height);
    const arcs = new Set(data.links.map(({ ends }) => keyOf(ends)));
    this.paired = ([tail, head]) => arcs.has(keyOf([head, tail]));
    const layers = [
      this.chosen ? this.#halos(this.chosen) : [],
      data.links.map((link) => this.#link(link)),
      data.nodes.map((node) => this.#node(node)),
      this.#labels(width, height),
    ];
    this.#element.replaceChildren(...layers.map((layer) => holding(svg("g"), layer)));
  }

  #projected(width, height) {
    const span = (axis) => data.nodes.reduce((most, node) => Math.max(most, node[axis]), 1e-6);
    const [spanX, spanY] = [span("x"), span("y")];
    const [fitX, fitY] = [(width - 2 * MAP_MARGIN[0]) / spanX, (height - 2 * MAP_MARGIN[1]) / spanY];
    const [across, down] = [Math.min(fitX, MAP_STRETCH * fitY), Math.min(fitY, MAP_STRETCH * fitX)];
    const place = ({ x, y }) => [width / 2 + (x - spanX / 2) * across, height / 2 - (y - spanY / 2) * down];
    return new Map(data.nodes.map((node) => [node.name, place(node)]));
  }

  /** Two one-way links between the same nodes keep to the right, like traffic. */
  #lane(ends) {
    const [[x1, y1], [x2, y2]] = ends.map((name) => this.points.get(name));
    const aside = this.paired(ends) ? (4 * this.#scale) / (Math.hypot(x2 - x1, y2 - y1) || 1) : 0;
    const [dx, dy] = [aside * (y1 - y2), aside * (x2 - x1)];
    return { x1: x1 + dx, y1: y1 + dy, x2: x2 + dx, y2: y2 + dy };
  }

  #radius(name) {
    const failure = failureOf.get(keyOf(name));
    return this.#scale * (failure ? 7 + 6 * severity(failure) : 6);
  }

  /** A shape that can be clicked, and that says what the failure costs. */
  #mark(tag, kind, failure, attributes) {
    const cost = failure.loss == null ? spoken(failure.status) : `costs ${costOf(failure.loss)}`;
    const stranded = failure.stranded_flows.length;
    const tip = [`${failure.rank}. ${nameOf(failure)}`, cost, `strands ${count(stranded, "flow")}`];
    const click = () => this.onChoose(failure);
    const own = { class: `${kind} failure`, "data-rank": failure.rank, click };
    return svg(tag, { ...attributes, ...own }, svg("title", {}, tip.join("\n")));
  }

  #link({ ends, up }) {
    const failure = failureOf.get(keyOf(ends));
    if (failure) {
      const width = this.#scale * (3 + 4.5 * severity(failure));
      const style = `stroke: ${colourOf(failure)}; stroke-width: ${width}`;
      return this.#mark("line", "link", failure, { ...this.#lane(ends), style });
    }
    const lost = !up || study.failing === "link";
    const style = `stroke: var(--${lost ? "quiet" : "faint"}); stroke-width: 1.5`;
    return svg("line", { ...this.#lane(ends), class: classes({ link: true, lost }), style });
  }

  #node({ name }) {
    const failure = failureOf.get(keyOf(name));
    const [cx, cy] = this.points.get(name);
    const circle = { cx, cy, r: this.#radius(name) };
    if (!failure) return svg("circle", { ...circle, class: "node" }, svg("title", {}, name));
    return this.#mark("circle", "node", failure, { ...circle, style: `fill: ${colourOf(failure)}` });
  }

  #halos(failure) {
    const wide = { class: "halo", "stroke-width": 18 * this.#scale };
    if (!failure.node) return linksOf(failure).map((ends) => svg("line", { ...this.#lane(ends), ...wide }));
    const [cx, cy] = this.points.get(failure.node);
    return [svg("circle", { cx, cy, r: this.#radius(failure.node) + 5, class: "halo" })];
  }

  /** The costs of the worst failures first, then the names around them, then the rest. */
  #labels(width, height) {
    const space = new LabelSpace(width, height, this.#scale < 1 ? 10.5 : 12);
    for (const { ends } of data.links) space.discourage(...ends.map((name) => this.points.get(name)));
    for (const [name, point] of this.points) space.block(point, this.#radius(name) - 1.5);
    const worst = failures.slice(0, RANKS_SHOWN).filter(({ loss }) => loss > 0);
    const costs = worst.map((failure) => {
      const link = linksOf(failure).find((ends) => failureOf.get(keyOf(ends)) === failure);
      if (!link) return null;
      const { x1, y1, x2, y2 } = this.#lane(link);
      const along = [0.5, 0.35, 0.65].map((share) => [x1 + share * (x2 - x1), y1 + share * (y2 - y1)]);
      return space.placeOn(`${shortened(failure.group ?? "", 24)} ${costOf(failure.loss)}`.trim(), along, "rank");
    });
    const ranked = failures.flatMap((one) => (one.node ? [one.node] : linksOf(one).flat()));
    const names = [...new Set([...ranked, ...this.points.keys()])].map((name) => {
      const loss = worst.find(({ node }) => node === name)?.loss;
      const text = shortened(name, 24) + (loss ? ` ${costOf(loss)}` : "");
      const distance = this.#radius(name) + 4;
      return space.placeBeside(text, this.points.get(name), distance, loss ? "rank" : null, !!loss);
    });
    return [...costs, ...names].filter(Boolean);
  }
}

function lossMeter(_, failure) {
  const style = `width: ${percent(severity(failure), 1)}; background: ${colourOf(failure)}`;
  const bar = html("span", { class: "meter" }, html("i", { style }));
  return html("span", {}, percent(shareLost(failure.loss), 1), bar);
}

function choose(failure) {
  map.chosen = map.chosen === failure ? null : failure;
  map.draw();
  table.draw();
}

drawHeading("whatif", [
  ["intact utility", figure(study.utility)],
  ["upper bound", figure(study.upper_bound)],
  [`${study.failing}s tried`, figure(failures.length)],
]);
document.querySelector("main").classList.toggle("large", data.nodes.length > MANY_NODES);
byId("dearest").textContent = costOf(dearest);
byId("unbounded-key").hidden = failures.every(({ loss }) => loss != null);
byId("untried-key").hidden = data.links.every(({ up, ends }) =>
  study.failing === "link" ? failureOf.has(keyOf(ends)) : up);

const map = new LossMap(choose);
const table = drawTable("Failures, worst first", [
  figures("rank", (failure) => failure.rank),
  words(study.failing, nameOf),
  figures("loss", (failure) => failure.loss),
  figures("of the utility", (failure) => shareLost(failure.loss), lossMeter),
  ...OUTCOME_COLUMNS,
], failures, { onChoose: choose, isChosen: (failure) => failure === map.chosen });
map.draw();
document.body.dataset.drawn = true;
