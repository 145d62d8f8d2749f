// Choosing a flow, and its figures.

const SUGGESTIONS = 50;

class FlowPanel {
  #input = byId("flow-choice");

  constructor(onChoose) {
    const input = this.#input;
    const named = () => this.flows.find((flow) => flow.name === input.value);
    const step = (by) =>
      onChoose(this.flows.at((this.flows.indexOf(this.flow) + by) % this.flows.length));
    byId("flow-previous").onclick = () => step(-1);
    byId("flow-next").onclick = () => step(1);
    // Emptied on entry, because a browser suggests only the names that match what is there.
    input.onfocus = () => {
      input.value = "";
      this.#suggest();
    };
    input.onblur = () => (input.value = this.flow.name);
    input.oninput = () => {
      this.#suggest();
      if (named()) onChoose(named());
    };
  }

  #suggest() {
    const typed = this.#input.value.toLowerCase();
    const matching = this.flows.filter((flow) => flow.name.toLowerCase().includes(typed));
    const option = ({ name }) => html("option", { value: name });
    byId("flow-names").replaceChildren(...matching.slice(0, SUGGESTIONS).map(option));
  }

  show({ nodes, flows, unit }, flow) {
    Object.assign(this, { flows, flow });
    this.#input.placeholder = flow.name;
    if (document.activeElement !== this.#input) this.#input.value = flow.name;
    const ends = `${nodes[flow.source].name} → ${nodes[flow.destination].name}`;
    const way = flow.links_used ? `over ${count(flow.links_used, "link")}` : "not carried";
    const remark = html("span", { class: "quiet" }, flow.rate == null ? "" : way);
    byId("flow-route").replaceChildren(ends, " ", remark);
    describe(byId("flow-facts"), [
      [`rate (${unit})`, figure(flow.rate)],
      ["utility", figure(flow.utility)],
      ["limits", `${figure(flow.min_rate)} to ${figure(flow.max_rate)}`],
      ["weight", figure(flow.weight)],
      ["mean path length", figure(flow.path_length)],
      ["shortest", figure(flow.shortest_length)],
    ]);
  }
}
