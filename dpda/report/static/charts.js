// The three charts, drawn by Plotly.

const FEW_FLOWS = 12; // up to so many, the others are drawn faintly behind the chosen one
const NAMED_MARKS = 12;
const OFF_SCALE = 4; // a limit this many times the highest rate would flatten the lines

/** Plotly reads a little HTML in every string, and shows these entities as themselves. */
const literal = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const line = (name, x, y, colour, { dash, shape, width = 2, ...rest } = {}) => ({
  name,
  x,
  y,
  mode: x.length === 1 ? "markers" : "lines",
  line: { color: themed(colour), width, dash, shape },
  marker: { color: themed(colour) },
  ...rest,
});

const dots = (name, x, y, colour, size, rest = {}) => ({
  name,
  x,
  y,
  mode: "markers",
  marker: { color: themed(colour), size, line: { color: themed("card"), width: 1.5 } },
  cliponaxis: false,
  ...rest,
});

const note = (text, place) => ({
  text,
  showarrow: false,
  font: { size: 11, color: themed("quiet") },
  ...place,
});

/** `subject` names what is shown: the reader's zoom lasts for as long as it stays the same. */
async function plot(id, subject, series, { x, y, empty, annotations = [], ...layout }) {
  const axis = ({ title, ...rest }) => ({
    title: { text: title, standoff: 8, font: { size: 12 } },
    gridcolor: themed("rule"),
    zeroline: false,
    ticklabelstandoff: 4,
    automargin: true,
    exponentformat: "SI",
    minexponent: 5,
    separatethousands: true,
    visible: series.length > 0,
    ...rest,
  });
  const middle = { xref: "paper", yref: "paper", x: 0.5, y: 0.5 };
  return (await plotly).react(
    byId(id),
    series,
    {
      uirevision: subject,
      margin: { l: 48, r: 12, t: 30, b: 38 },
      font: { family: pageFont(), size: 11, color: themed("quiet") },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      showlegend: true,
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", tracegroupgap: 0 },
      hoverlabel: { bgcolor: themed("card"), font: { color: themed("ink") }, namelength: -1 },
      xaxis: axis(x),
      yaxis: axis({ hoverformat: ",.6~g", ...y }),
      annotations: series.length ? annotations : [note(empty, middle)],
      ...layout,
    },
    { displayModeBar: false, showTips: false, typesetMath: false, doubleClick: "reset" },
  );
}

const column = (x0, x1, rest) => ({ yref: "paper", y0: 0, y1: 1, x0, x1, layer: "below", ...rest });
const shaded = (from, to, colour) =>
  column(from, to, { fillcolor: themed(colour), opacity: 0.6, line: { width: 0 } });

/** A dotted line at each fault and change, with its messages under the label. */
function marksOf({ marks }, lastRound) {
  const colour = (mark) => themed(mark.label === "change" ? "quiet" : "bad");
  const named = [];
  for (const mark of marks) {
    const crowded = named.length && mark.round - named.at(-1).round < lastRound / NAMED_MARKS;
    if (crowded) named.at(-1).more.push(mark);
    else named.push({ ...mark, more: [] });
  }
  const label = (mark) => {
    const lines = [mark, ...mark.more].flatMap((one) =>
      one.messages.map((message) => `round ${one.round}: ${literal(shortened(message, 90))}`),
    );
    return note(mark.label + (mark.more.length ? ` +${mark.more.length}` : ""), {
      x: mark.round,
      yref: "paper",
      y: 0,
      xanchor: "right",
      yanchor: "bottom",
      textangle: -90,
      font: { size: 11, color: colour(mark) },
      hovertext: lines.slice(0, 12).join("<br>"),
    });
  };
  const rule = (mark) =>
    column(mark.round, mark.round, {
      type: "line",
      line: { color: colour(mark), width: 1, dash: "dot" },
    });
  return { shapes: marks.map(rule), annotations: named.map(label) };
}

const lastRoundOf = (trace) => Math.max(1, ...trace.components.map((part) => part.rounds.at(-1)));

function drawConvergence(trace) {
  const kinds = [
    ["upper_bound", "upper bound", "ink", { dash: "dash", width: 1.5, shape: "hv" }],
    ["relaxed", "relaxation", "load-2", { width: 1.5 }],
    ["last", "iterate", "faint", { width: 1.2 }],
    ["average", "average", "good", { width: 1.2, dash: "dot" }],
    ["utility", "best allocation", "accent", { width: 2.5, shape: "hv" }],
  ];
  const several = trace.components.length > 1;
  const listed = new Set();
  const series = trace.components.flatMap((part) =>
    kinds
      .filter(([field]) => part[field].some((value) => value != null))
      .map(([field, name, colour, style]) => {
        const showlegend = !listed.has(name);
        listed.add(name);
        const text = several ? `the part around ${literal(part.root)}` : "";
        return line(name, part.rounds, part[field], colour, {
          ...style,
          legendgroup: name,
          showlegend,
          text,
        });
      }),
  );
  for (const { rounds, utility } of trace.components) {
    const latest = [[rounds.at(-1)], [utility.at(-1)]];
    const quietly = { showlegend: false, hoverinfo: "skip", legendgroup: "best allocation" };
    if (utility.at(-1) != null) series.push(dots("latest", ...latest, "accent", 10, quietly));
  }
  const lastRound = lastRoundOf(trace);
  const { shapes, annotations } = marksOf(trace, lastRound);
  for (const [from, to] of trace.recoveries) {
    shapes.unshift(shaded(from, to, "wash"));
    if (to - from > lastRound / 6) {
      annotations.push(note("recovery", { x: (from + to) / 2, yref: "paper", y: 0.02 }));
    }
  }
  return plot("convergence", "run", series, {
    x: { title: "round", range: [0, 1.01 * Math.max(lastRound, trace.marks.at(-1)?.round ?? 0)] },
    y: { title: "utility", range: trace.window?.slice() },
    hovermode: "x unified",
    empty: "No utility or bound has been reported.",
    shapes,
    annotations,
  });
}

/** Draws the flow's rate and limits, and says what the reader should know about the picture. */
function drawRates(trace, { flows, unit }, flow) {
  if (!flow) return plot("rates", "", [], { x: {}, y: {}, empty: "There are no flows." });
  const traced = (other) => Object.hasOwn(trace.rates, other.name);
  const few = flows.length <= FEW_FLOWS;
  const related = (other) => few || (!traced(flow) && other.source === flow.source);
  const peers = flows.filter((other) => other !== flow && traced(other) && related(other));
  const series = peers.map((other, index) => {
    const { rounds, last } = trace.rates[other.name];
    return line(few ? "other flows" : "from the same source", rounds, last, "faint", {
      width: 1,
      legendgroup: "peers",
      showlegend: index === 0,
      legendrank: 2000,
      text: literal(other.name),
      hoverinfo: "x+y+text",
    });
  });
  const notes = [];
  if (traced(flow)) {
    const { rounds, last, average } = trace.rates[flow.name];
    series.push(line(literal(shortened(flow.name, 24)), rounds, last, "accent", { width: 2.5 }));
    if (average.length) {
      series.push(line("average", rounds, average, "good", { dash: "dot", width: 1.5 }));
    }
  } else if (series.length) {
    notes.push("not traced: a source traces only a few of its flows");
  }

  const end = Math.max(1, ...series.map(({ x }) => x.at(-1)));
  const { shapes, annotations } = marksOf(trace, end);
  if (series.length) {
    const highest = Math.max(flow.rate ?? 0, flow.min_rate, ...series.flatMap(({ y }) => y));
    const limits = [["min", flow.min_rate], ["max", flow.max_rate]];
    if (highest > 0 && flow.max_rate > OFF_SCALE * highest) {
      limits.pop();
      notes.push(`max rate ${figure(flow.max_rate)}, off the scale`);
    }
    series.push(...limits.map(([name, rate], index) =>
      line("limits", [0, end], [rate, rate], "bad", {
        dash: "dash",
        width: 1,
        legendgroup: "limits",
        showlegend: index === 0,
        text: `${name} rate`,
        hoverinfo: "y+text",
      }),
    ));
    if (flow.rate != null) series.push(dots("allocated", [end], [flow.rate], "accent", 10));
  }
  byId("rates-note").textContent = notes.join("; ");
  return plot("rates", flow.name, series, {
    x: { title: "round", rangemode: "tozero" },
    y: { title: `rate in the relaxation (${unit})` },
    empty: "No rates have been reported.",
    shapes,
    annotations,
  });
}

function drawCurve({ curves, unit }, flow) {
  const { utility, envelope } = curves[flow.curve];
  const weighted = ([rates, values]) => [rates, values.map((value) => flow.weight * value)];
  const series = [
    line("utility", ...weighted(utility), "ink"),
    line("envelope", ...weighted(envelope), "load-2", { dash: "dash", width: 1.8 }),
  ];
  if (flow.utility != null) {
    series.push(dots("allocated", [flow.rate], [flow.utility], "accent", 13));
  }
  const right = utility[0].at(-1);
  const barred = [[0, flow.min_rate], [flow.max_rate, right]].filter(([from, to]) => from < to);
  return plot("curve", flow.name, series, {
    x: { title: `rate (${unit})`, hoverformat: ",.6~g" },
    y: { title: "utility" },
    shapes: barred.map(([from, to]) => shaded(from, to, "rule")),
  });
}
