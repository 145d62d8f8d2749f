// What the network can light up: one flow's paths, or one class's splits.

/** The class's hops as {tail, head, share, rate}, when each node sends what `sent` maps it to. */
function pushed({ splits }, sent) {
  const held = new Map(sent);
  return splits.map(([tail, head, share]) => {
    const rate = share * (held.get(tail) ?? 0);
    if (rate) held.set(head, (held.get(head) ?? 0) + rate);
    return { tail, head, share, rate };
  });
}

function flowHops({ classes }, flow) {
  if (!flow.links_used) return [];
  return pushed(classes[flow.traffic_class], [[flow.source, flow.rate]]).filter((hop) => hop.rate);
}

/** Every split of the class, those that no traffic reaches too. */
function classHops({ classes, flows }, chosen) {
  const sent = new Map();
  for (const { traffic_class, source, rate } of flows) {
    if (classes[traffic_class] === chosen) sent.set(source, (sent.get(source) ?? 0) + rate);
  }
  return pushed(chosen, sent);
}

/** The flows that end at a node or are carried through it. */
function flowsThrough({ classes, flows }, node) {
  const upstream = classes.map(({ splits }) => {
    const found = new Set([node]);
    for (const [tail, head] of splits.toReversed()) if (found.has(head)) found.add(tail);
    return found;
  });
  const crosses = (flow) => flow.links_used && upstream[flow.traffic_class].has(flow.source);
  return flows.filter((flow) => flow.destination === node || crosses(flow));
}

/** The hops that leave a node which has several. */
const forks = (hops) =>
  [...Map.groupBy(hops, (hop) => hop.tail).values()].filter((own) => own.length > 1).flat();

/** A class with next hops of its own is not named after its destination. */
function classTitle({ nodes }, { name, destination }) {
  const to = nodes[destination].name;
  return name === to ? to : `${to} (${name})`;
}

const flowRoutes = (allocation, flow) => ({
  key: `flow ${flow?.name}`,
  ends: flow ? [flow.source, flow.destination] : [],
  hops: flow ? flowHops(allocation, flow) : [],
  label: (hop) => brief(hop.rate),
  arrows: false,
});

const classRoutes = (allocation, chosen) => ({
  key: `class ${chosen.name}`,
  ends: [chosen.destination],
  hops: classHops(allocation, chosen),
  label: (hop) => `${brief(100 * hop.share)}%`,
  arrows: true,
});
