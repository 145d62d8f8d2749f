// The whole view. It is handed parts of the data, and redraws whatever depends on them.

const LARGE = 60; // nodes, above which the network takes the page's whole width

class Page {
  #parts = {};
  #flow = null;
  #wanted = new URLSearchParams(location.hash.slice(1)).get("flow");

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
      this.#flow = flows.find((flow) => flow.name === this.#wanted) ?? this.#showpiece();
      document.querySelector("main").classList.toggle("large", nodes.length > LARGE);
      byId("lost-key").hidden = !links.some((link) => link.lost);
      byId("fault-key").hidden = !links.some((link) => link.at_fault);
      this.tables.showAllocation(allocation);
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
    const splits = ({ hops }) => new Set(hops.map(([tail]) => tail)).size < hops.length;
    const lead = (a, b) => traced(a) - traced(b) || splits(a) - splits(b) || a.utility - b.utility;
    return allocation.flows.reduce((best, flow) => (lead(flow, best) > 0 ? flow : best));
  }

  #choose(flow) {
    [this.#flow, this.#wanted] = [flow, flow.name];
    history.replaceState(null, "", `#${new URLSearchParams({ flow: flow.name })}`);
    this.tables.flows.draw();
    this.#drawFlow();
  }

  /** Each click on a node gives the next flow that starts there or, failing that, touches it. */
  #chooseFrom(node) {
    const { flows } = this.#parts.allocation;
    let found = flows.filter((flow) => flow.source === node);
    if (!found.length) {
      found = flows.filter((f) => f.destination === node || f.hops.some(([tail]) => tail === node));
    }
    if (found.length) this.#choose(found[(found.indexOf(this.#flow) + 1) % found.length]);
  }

  #drawFlow() {
    const { allocation, trace } = this.#parts;
    const flow = this.#flow;
    this.panel.show(allocation, flow);
    this.topology.show(allocation, flow);
    return Promise.all([drawCurve(allocation, flow), drawRates(trace, allocation, flow)]);
  }
}
