// The whole view. It is handed parts of the data, and redraws whatever depends on them.

const LARGE = 60; // nodes, above which the network takes the page's whole width
const SHOWPIECES = 200; // flows whose paths are worked out in search of one that splits

class Page {
  #parts = {};
  #flow = null;
  // By name, which outlasts a new allocation: `flow`, and `class` while one is lit instead.
  #wanted = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

  constructor(live) {
    this.live = live;
    const choose = (flow) => this.#choose(flow);
    this.topology = new Topology(byId("topology"), (node) => this.#chooseFrom(node));
    this.panel = new FlowPanel(choose);
    this.tables = new Tables(
      (flow) => {
        choose(flow);
        byId("network-card").scrollIntoView({ behavior: "smooth", block: "nearest" });
      },
      (flow) => flow === this.#flow,
    );
    byId("class-choice").onchange = ({ target }) => this.#chooseClass(target.value);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.update(this.#parts);
    const resized = new ResizeObserver((entries) =>
      entries.forEach(({ target }) => target.data && Plotly.Plots.resize(target)),
    );
    document.querySelectorAll(".chart").forEach((chart) => resized.observe(chart));
  }

  /** The first update must hold every part. */
  async update(changed) {
    const { allocation, trace, state, log } = Object.assign(this.#parts, changed);
    const drawing = [];
    if ("allocation" in changed) {
      const { nodes, links, flows } = allocation;
      this.#flow = flows.find((flow) => flow.name === this.#wanted.flow) ?? this.#showpiece();
      document.querySelector("main").classList.toggle("large", nodes.length > LARGE);
      byId("lost-key").hidden = !links.some((link) => link.lost || isDown(link));
      byId("fault-key").hidden = !links.some((link) => link.at_fault);
      this.#offerClasses();
    }
    const measured = measuredRates(this.#parts, this.live);
    if ("allocation" in changed || (measured && ("state" in changed || "traffic" in changed))) {
      this.tables.showAllocation(allocation, measured);
      drawing.push(...drawMeasured(allocation, measured));
    }
    if ("allocation" in changed || "state" in changed) drawSummary(allocation, state, this.live);
    if ("state" in changed) this.tables.showNodes(state);
    if ("log" in changed) this.tables.showLog(log);
    if ("allocation" in changed) drawing.push(this.#drawFlow());
    else if ("trace" in changed) drawing.push(drawRates(trace, allocation, this.#flow));
    if ("trace" in changed) drawing.push(drawConvergence(trace));
    await Promise.all(drawing);
  }

  /** Until the reader chooses: the traced flow that is worth most, for choice one that splits. */
  #showpiece() {
    const { allocation, trace } = this.#parts;
    const traced = (flow) => Object.hasOwn(trace.rates, flow.name);
    const candidates = allocation.flows.some(traced)
      ? allocation.flows.filter(traced)
      : allocation.flows;
    const best = candidates.toSorted((a, b) => b.utility - a.utility).slice(0, SHOWPIECES);
    return best.find((flow) => forks(flowHops(allocation, flow)).length) ?? best[0];
  }

  #offerClasses() {
    const { allocation } = this.#parts;
    const options = allocation.classes.map((one) => [one.name, classTitle(allocation, one)]);
    options.sort(([, a], [, b]) => collator.compare(a, b));
    const splits = options.map(([name, title]) => [name, `splits towards ${title}`]);
    offer(byId("class-choice"), [["", "the chosen flow"], ...splits]);
    byId("class-choice").hidden = !options.length;
  }

  get #class() {
    return this.#parts.allocation.classes.find(({ name }) => name === this.#wanted.class);
  }

  #want(wanted) {
    this.#wanted = wanted;
    history.replaceState(null, "", `#${new URLSearchParams(wanted)}`);
  }

  /** With no name, go back to the chosen flow. */
  #chooseClass(name) {
    this.#want({ ...(this.#flow && { flow: this.#flow.name }), ...(name && { class: name }) });
    this.#drawRoutes();
  }

  #choose(flow) {
    this.#flow = flow;
    this.#want({ flow: flow.name });
    this.tables.flows.draw();
    this.#drawFlow();
  }

  /**
   * Each click on a node gives the next class that ends there, while a class is lit. Otherwise it
   * gives the next flow that starts there or, failing that, touches it.
   */
  #chooseFrom(node) {
    const { allocation } = this.#parts;
    const after = (current, list) => list[(list.indexOf(current) + 1) % list.length];
    const ending = allocation.classes.filter((one) => one.destination === node);
    if (this.#class && ending.length) return this.#chooseClass(after(this.#class, ending).name);

    let found = allocation.flows.filter((flow) => flow.source === node);
    if (!found.length) found = flowsThrough(allocation, node);
    if (found.length) this.#choose(after(this.#flow, found));
  }

  #drawRoutes() {
    const { allocation } = this.#parts;
    const [flow, lit] = [this.#flow, this.#class];
    byId("class-choice").value = lit?.name ?? "";
    byId("price-key").hidden = Boolean(lit);
    byId("lit-key").textContent = lit ? "next hops" : "chosen flow";
    const routes = lit ? classRoutes(allocation, lit) : flowRoutes(allocation, flow);
    this.topology.show(allocation, routes);
    this.tables.showSplits(allocation, lit ?? allocation.classes[flow?.traffic_class]);
  }

  #drawFlow() {
    const { allocation, trace } = this.#parts;
    const flow = this.#flow;
    byId("flow-card").hidden = !flow; // a network may be waiting for applications to open some
    if (flow) this.panel.show(allocation, flow);
    this.#drawRoutes();
    return Promise.all([flow && drawCurve(allocation, flow), drawRates(trace, allocation, flow)]);
  }
}
