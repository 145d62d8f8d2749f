// What real packets did, beside what was allocated.

/**
 * The rates by flow and by link: the nodes' counters while packets arrive, and otherwise what
 * `dpda traffic` last found. Null for a run that carries no packets.
 */
function measuredRates({ allocation, state, traffic }, live) {
  const counted = Object.entries(state?.flows ?? {});
  if (!counted.length) return null;
  const ends = (from, to) => JSON.stringify([from, to]);
  const rates = (caption, flows, links, ofFlow, ofLink) => {
    const byFlow = new Map(flows.map(([name, flow]) => [name, ofFlow(flow)]));
    const byLink = new Map(links.map((link) => [ends(link.from, link.to), ofLink(link)]));
    const name = (node) => allocation.nodes[node].name;
    return {
      caption,
      flow: (flow) => byFlow.get(flow.name),
      link: (link) => byLink.get(ends(name(link.tail), name(link.head))),
    };
  };
  const flowing = live && counted.some(([, flow]) => flow.offered.rate || flow.delivered.rate);
  if (live && (flowing || !traffic)) {
    const [ofFlow, ofLink] = [(flow) => flow.delivered.rate, (link) => link.carried.rate];
    return rates("now, by the nodes' counters", counted, state.links, ofFlow, ofLink);
  }
  if (!traffic) return rates("", [], []);
  const caption = `${figure(traffic.seconds)} s of test traffic, utility ${figure(traffic.utility)}`;
  const [ofFlow, ofLink] = [(flow) => flow.delivered, (link) => link.carried];
  return rates(caption, Object.entries(traffic.flows), traffic.links, ofFlow, ofLink);
}

function drawMeasured({ nodes, flows, links, unit }, measured) {
  byId("measured-flows-card").hidden = byId("measured-links-card").hidden = !measured;
  if (!measured) return [];
  byId("measured-note").textContent = measured.caption;
  const linkName = ({ tail, head }) => `${nodes[tail].name} → ${nodes[head].name}`;
  const against = (id, noun, rows) => {
    const known = rows.filter(([, allocated, found]) => allocated != null && found != null);
    const [names, x, y] = [0, 1, 2].map((place) => known.map((row) => row[place]));
    const most = x.reduce((a, b) => Math.max(a, b), 0);
    const series = [
      line("as allocated", [0, most], [0, most], "quiet", { width: 1, hoverinfo: "skip" }),
      dots(noun, x, y, "accent", 9, {
        text: names.map(literal),
        hovertemplate: "%{text}<br>%{y} of %{x:,.6~g}<extra></extra>",
      }),
    ];
    return plot(id, id, known.length ? series : [], {
      x: { title: `allocated (${unit})`, rangemode: "tozero" },
      y: { title: `measured (${unit})`, rangemode: "tozero" },
      empty: "This allocation was not measured. Use dpda traffic while the network runs.",
    });
  };
  return [
    against("measured-flows", "a flow", flows.map((f) => [f.name, f.rate, measured.flow(f)])),
    against("measured-links", "a link", links.map((l) => [linkName(l), l.load, measured.link(l)])),
  ];
}
