// A timed replay: the utility in force against the bound, and the number of flows, over time.

// The last sample holds until the end.
const samples = study.samples.concat(study.samples.slice(-1).map((last) => ({ ...last, at: study.duration })));
const times = samples.map((sample) => sample.at);
const over = (name, field, colour, style) =>
  line(name, times, samples.map((sample) => sample[field]), colour, { shape: "hv", ...style });

function chart(id, series, y, layout = {}) {
  const x = { title: "seconds from the start's result", hoverformat: ",.3~f" };
  const empty = "The start was not finished.";
  return plot(id, "replay", samples.length ? series : [], { x, y, empty, hovermode: "x unified", ...layout });
}

function drawUtility() {
  const series = [
    over("upper bound", "upper_bound", "ink", { dash: "dot", width: 1.5 }),
    over("utility in force", "utility", "accent", { width: 2.5 }),
  ];
  const rule = { type: "line", line: { color: themed("bad"), width: 1, dash: "dot" } };
  const shapes = study.setbacks.map(({ at }) => column(at, at, rule));
  return chart("utility", series, { title: "utility" }, { shapes });
}

const drawFlows = () =>
  chart("flows", [over("flows", "flows", "load-2")], { title: "flows" }, { showlegend: false });
const seconds = (wait) => (wait == null ? UNKNOWN : `${brief(wait)} s`);

drawHeading("timed replay", [
  ["mean utility", figure(study.mean_utility)],
  ["mean bound", figure(study.mean_bound)],
  ["median wait", seconds(study.wait.median)],
  ["95th percentile", seconds(study.wait.p95)],
]);
drawTable("Settled results", [
  words("name", (step) => step.name),
  figures("flows", (step) => step.flows),
  ...OUTCOME_COLUMNS,
], study.steps);
keepDrawn(() => Promise.all([drawUtility(), drawFlows()]));
