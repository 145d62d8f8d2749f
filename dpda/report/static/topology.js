// The network: links coloured by load, bottlenecks marked, and the chosen routes lit.
// It is drawn in screen pixels, and again after each zoom, so lines and text keep their size.

const MARGIN = [48, 30];
const MOST_STRETCH = 1.6; // of one axis against the other, to fill the card
const MOST_ZOOM = 40;
const LABELLED_LENGTH = 40; // pixels: a shorter link has no room for its split
const ARROWHEAD = [1, 0, -0.7, 0.8, -0.7, -0.8];
const DIAMOND = [1.1, 0, 0, 0.8, -1.1, 0, 0, -0.8];

class Topology {
  #view = { zoom: 1, x: 0, y: 0 };
  #frame = null;

  constructor(element, onNode) {
    this.element = element;
    this.onNode = onNode;
    new ResizeObserver(() => this.#redraw()).observe(element);
    this.#listen();
  }

  /** `routes` is from `flowRoutes` or `classRoutes`. */
  show(allocation, routes) {
    const another = routes.key !== this.routes?.key;
    Object.assign(this, { allocation, routes });
    if (another && !this.#inSight(routes)) this.#zoomBy(0);
    this.#draw();
  }

  #inSight({ ends, hops }) {
    const { width, height } = this.element.getBoundingClientRect();
    const points = this.#projected(width, height);
    const inside = ([x, y]) => x > 0 && x < width && y > 0 && y < height;
    return [...ends, ...hops.map((hop) => hop.tail)].some((at) => inside(points[at]));
  }

  #listen() {
    const { element } = this;
    byId("zoom-in").onclick = () => this.#zoomBy(1.6);
    byId("zoom-out").onclick = () => this.#zoomBy(1 / 1.6);
    byId("zoom-fit").onclick = () => this.#zoomBy(0);
    element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return; // the wheel alone scrolls the page
      event.preventDefault();
      const { left, top, width, height } = element.getBoundingClientRect();
      const at = [event.clientX - left - width / 2, event.clientY - top - height / 2];
      this.#zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), at);
    }, { passive: false });
    element.addEventListener("pointermove", (event) => {
      if (event.buttons !== 1 || this.#view.zoom === 1) return;
      this.#view.x += event.movementX;
      this.#view.y += event.movementY;
      this.#redraw();
    });
  }

  /** Zoom about a point, given from the centre. Zooming right out also re-centres. */
  #zoomBy(factor, [x, y] = [0, 0]) {
    const view = this.#view;
    const zoom = Math.max(1, Math.min(MOST_ZOOM, view.zoom * factor));
    const moved = (offset, at) => (zoom > 1 ? at + ((offset - at) * zoom) / view.zoom : 0);
    this.#view = { zoom, x: moved(view.x, x), y: moved(view.y, y) };
    this.#redraw();
  }

  #redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.allocation && this.#draw());
  }

  #draw() {
    const { nodes, links } = this.allocation;
    const { width, height } = this.element.getBoundingClientRect();
    this.points = this.#projected(width, height);
    // 1 where links are long, and less where the picture is crowded.
    const lengths = links.map((link) => this.#lane(link).length).sort((a, b) => a - b);
    this.scale = Math.max(0.55, Math.min(1, lengths[lengths.length >> 1] / 75));
    this.widest = links.reduce((most, link) => Math.max(most, link.capacity), 0);
    this.dearest = links.reduce((most, link) => Math.max(most, link.price), 0);
    const { hops, ends, arrows } = this.routes;
    this.busiest = hops.reduce((most, hop) => Math.max(most, hop.rate), 0);
    this.visited = new Set(hops.flatMap(({ tail, head, rate }) => (rate ? [tail, head] : [])));
    this.ends = new Set(ends);
    // Two kinds of arrowhead at once could not be told apart.
    this.marked = arrows ? [] : links.filter((link) => link.price > 0);

    const byLoad = links.toSorted((a, b) => utilisation(a) - utilisation(b));
    const layers = [
      hops.map((hop) => this.#lit(hop)),
      byLoad.map((link) => this.#link(link)),
      this.marked.map((link) => this.#bottleneck(link)),
      arrows ? hops.map((hop) => this.#onward(hop)) : [],
      nodes.map((node, index) => this.#node(node, index)),
      this.#labels(width, height),
    ];
    this.element.replaceChildren(...layers.map((layer) => holding(svg("g"), layer)));
  }

  #projected(width, height) {
    const { nodes } = this.allocation;
    const span = (axis) => nodes.reduce((most, node) => Math.max(most, node[axis]), 1e-6);
    const [spanX, spanY] = [span("x"), span("y")];
    const [fitX, fitY] = [(width - 2 * MARGIN[0]) / spanX, (height - 2 * MARGIN[1]) / spanY];
    const { zoom, x, y } = this.#view;
    const across = zoom * Math.min(fitX, MOST_STRETCH * fitY);
    const down = zoom * Math.min(fitY, MOST_STRETCH * fitX);
    return nodes.map((node) => [
      width / 2 + x + (node.x - spanX / 2) * across,
      height / 2 + y - (node.y - spanY / 2) * down,
    ]);
  }

  /** The line from tail to head, moved `aside` to its right. */
  #lane({ tail, head }, aside = 0) {
    const [[x1, y1], [x2, y2]] = [this.points[tail], this.points[head]];
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const [dx, dy] = [(aside * (y1 - y2)) / length, (aside * (x2 - x1)) / length];
    return {
      ends: { x1: x1 + dx, y1: y1 + dy, x2: x2 + dx, y2: y2 + dy },
      at: (share) => [x1 + dx + share * (x2 - x1), y1 + dy + share * (y2 - y1)],
      degrees: (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI,
      length,
    };
  }

  #width(link) {
    return this.scale * (link.paired ? 1.5 : 1.9) * (1 + Math.sqrt(link.capacity / this.widest));
  }

  /** The two directions of a duplex link keep to the right, like traffic. */
  #laneOf(link) {
    return this.#lane(link, link.paired ? this.#width(link) / 2 + 0.4 : 0);
  }

  #markAt(link) {
    return this.#laneOf(link).at(link.paired ? 0.62 : 0.5);
  }

  #link(link) {
    const { nodes, unit } = this.allocation;
    const ends = `${nodes[link.tail].name} ${link.shared ? "↔" : "→"} ${nodes[link.head].name}`;
    const load = isDown(link) ? "down" : `${figure(link.load)} of ${figure(link.capacity)} ${unit}`;
    const dotted = link.lost || isDown(link);
    const notes = [link.price > 0 && `price ${brief(link.price)}`, link.lost && "lost"];
    let colour = loadColour(utilisation(link) ?? 0);
    if (link.at_fault) colour = "var(--bad)";
    if (dotted) colour = "var(--quiet)";
    const attributes = {
      ...this.#laneOf(link).ends,
      class: classes({ link: true, lost: dotted, "at-fault": link.at_fault }),
      style: `stroke: ${colour}; stroke-width: ${dotted ? 1.5 : this.#width(link)}`,
    };
    const tip = [ends, load, ...notes.filter(Boolean)].join("\n");
    return svg("line", attributes, svg("title", {}, tip));
  }

  /** An arrowhead the way the price is paid, or a diamond if both ways pay. Larger is dearer. */
  #bottleneck(link) {
    const size = 1.5 + this.scale * (2.5 + 4 * Math.sqrt(link.price / this.dearest));
    const corners = link.shared ? DIAMOND : ARROWHEAD;
    return svg("polygon", {
      class: "bottleneck",
      points: corners.map((coordinate) => size * coordinate),
      transform: `translate(${this.#markAt(link)}) rotate(${this.#lane(link).degrees})`,
    });
  }

  #lit({ tail, head, rate }) {
    return svg("line", {
      ...this.#lane({ tail, head }).ends,
      class: classes({ lit: true, idle: !rate }),
      "stroke-width": 4 + this.scale * (rate ? 8 + (7 * rate) / this.busiest : 4),
      "data-from": this.allocation.nodes[tail].name,
      "data-to": this.allocation.nodes[head].name,
    });
  }

  /** Which way a node forwards, just outside it. */
  #onward(hop) {
    const { at, degrees, length } = this.#lane(hop);
    const size = 1 + 6.5 * this.scale;
    const share = Math.min(0.35, (this.#radius(hop.tail) + 1.6 * size) / length);
    return svg("polygon", {
      class: "onward",
      points: ARROWHEAD.map((coordinate) => size * coordinate),
      transform: `translate(${at(share)}) rotate(${degrees})`,
    });
  }

  #radius(index) {
    return this.scale * 6.5 + (this.ends.has(index) ? 3 : 0);
  }

  #node({ name, lost }, index) {
    const [cx, cy] = this.points[index];
    const kinds = { node: true, visited: this.visited.has(index), end: this.ends.has(index), lost };
    const click = () => this.onNode(index);
    const attributes = { cx, cy, r: this.#radius(index), class: classes(kinds), click };
    return svg("circle", attributes, svg("title", {}, lost ? `${name} (lost)` : name));
  }

  /** In order of need: the routes' ends, their splits and other nodes, then the best connected. */
  #labels(width, height) {
    const { nodes, links } = this.allocation;
    const space = new LabelSpace(width, height, this.scale < 0.8 ? 10.5 : 12);
    const degree = nodes.map(() => 0);
    for (const link of links) {
      space.discourage(this.points[link.tail], this.points[link.head]);
      degree[link.tail]++;
      degree[link.head]++;
    }
    this.marked.forEach((link) => space.block(this.#markAt(link), 2));
    this.points.forEach((point, index) => space.block(point, this.#radius(index) - 1.5));

    const near = (index) => this.visited.has(index) || this.ends.has(index);
    const name = (index) =>
      space.placeBeside(
        shortened(nodes[index].name, 24),
        this.points[index],
        this.#radius(index) + 4,
        near(index) ? "visited" : null,
        this.ends.has(index) || nodes[index].lost,
      );
    const need = (index) => 1e6 * this.ends.has(index) + degree[index];
    const order = nodes.map((_, index) => index).sort((a, b) => need(b) - need(a));
    const { hops, label } = this.routes;
    const split = (hop) =>
      space.placeOn(label(hop), [0.5, 0.35, 0.65].map(this.#lane(hop).at), "rate");
    const roomy = (hop) => this.#lane(hop).length >= LABELLED_LENGTH;
    return [
      ...order.filter((index) => this.ends.has(index)).map(name),
      ...forks(hops).filter(roomy).map(split),
      ...order.filter((index) => near(index) && !this.ends.has(index)).map(name),
      ...order.filter((index) => !near(index)).map(name),
    ].filter(Boolean);
  }
}
