// The top of the page: the outcome in a sentence, and the run's totals.

const duration = (seconds) =>
  seconds < 120 ? `${seconds.toFixed(1)} s` : `${(seconds / 60).toFixed(1)} min`;

function drawSummary(allocation, state, live) {
  const { name, nodes, flows, totals } = allocation;
  const current = state?.churning && totals?.revision === state.revision; // as good as it gets
  const working = live && !current && ["starting", "running"].includes(state?.state);
  const status = working || !totals || state?.state === "failed" ? state?.state : totals.status;
  document.title = `${name} · dpda`;
  byId("name").textContent = name;
  byId("status").textContent = spoken(status ?? "");
  byId("status").className = `pill ${tone(status)}`;
  byId("facts").textContent = [
    live && "live",
    count(nodes.length, "node"),
    count(flows.length, "flow"),
    totals && `method ${totals.method}`,
    totals?.routing && `routing ${totals.routing}`,
    totals?.revision > 1 && `revision ${totals.revision}`,
  ].filter(Boolean).join(" · ");

  byId("sentence").textContent = working ? workInHand(state, totals) : allocation.sentence;
  byId("remarks").textContent = working ? "" : allocation.remarks.join(" ");
  byId("caveats").replaceChildren(...allocation.caveats.map((text) => html("li", {}, text)));
  describe(byId("totals"), working ? runningTotals(state) : finalTotals(totals));
}

function workInHand({ nodes, revision }, totals) {
  const groups = Map.groupBy(Object.values(nodes), (node) => node.state);
  const states = [...groups].map(([state, members]) => `${members.length} ${state}`).join(", ");
  const earlier = totals ? " The allocation shown is the one before." : "";
  return `Solving revision ${revision} (nodes: ${states}).${earlier}`;
}

const runningTotals = ({ nodes, progress }) => [
  ["utility so far", figure(progress?.utility)],
  ["upper bound", figure(progress?.upper_bound)],
  ["round", figure(Math.max(0, ...Object.values(nodes).map((node) => node.round)))],
];

const finalTotals = (totals) =>
  totals
    ? [
        ["utility", figure(totals.utility)],
        ["upper bound", figure(totals.upper_bound)],
        ["rounds", figure(totals.rounds)],
        ["time", duration(totals.seconds)],
        ...(totals.simulated_seconds ? [["network time", duration(totals.simulated_seconds)]] : []),
      ]
    : [];
