// A replay: utility, changed flows and rounds over the steps.

const MARKED_STEPS = 100; // up to so many, each step has a dot on its line

const steps = study.steps.map((step, number) => ({ ...step, number }));
const numbers = steps.map((step) => step.number);
const each = (field) => steps.map(field);

/** Steps stand at their numbers, since two may share a name. */
function stepAxis(id) {
  const room = Math.max(2, Math.floor(byId(id).clientWidth / 75));
  const named = steps.filter(({ number }) => number % Math.ceil(steps.length / room) === 0);
  return {
    title: "step",
    range: [-0.6, steps.length - 0.4],
    tickvals: named.map((step) => step.number),
    ticktext: named.map((step) => literal(shortened(step.name, 16))),
  };
}

function chart(id, series, y, layout = {}) {
  const text = each((step) => literal(shortened(step.name, 60)));
  const hovertemplate = "%{text}<br>%{fullData.name}: %{customdata:,.6~g}<extra></extra>";
  const labelled = series.map((one) => ({ text, hovertemplate, customdata: one.y, ...one }));
  const empty = "No step was finished.";
  return plot(id, "replay", steps.length ? labelled : [], { x: stepAxis(id), y, empty, ...layout });
}

const bars = (name, heights, colour, sign = 1) => ({
  name,
  type: "bar",
  x: numbers,
  y: heights.map((height) => sign * height),
  customdata: heights,
  textposition: "none",
  marker: { color: themed(colour) },
});

function drawUtility() {
  const mode = steps.length <= MARKED_STEPS ? "lines+markers" : "lines";
  const series = [
    line("upper bound", numbers, each((step) => step.upper_bound), "ink", { dash: "dash", width: 1.5 }),
    line("utility", numbers, each((step) => step.utility), "accent", { width: 2.5, mode }),
  ];
  const troubled = steps.filter((step) => step.status !== "converged");
  const shapes = troubled.map(({ number }) => shaded(number - 0.5, number + 0.5, "load-1"));
  return chart("utility", series, { title: "utility" }, { shapes });
}

function drawChanged() {
  const changed = (field) => each((step) => (step.changed ? field(step.changed) : 0));
  const series = [
    bars("raised", changed(({ raised }) => raised), "good"),
    bars("lowered", changed(({ lowered, cut_off }) => lowered - cut_off), "load-2", -1),
    bars("lowered to 0", changed(({ cut_off }) => cut_off), "bad", -1),
  ];
  return chart("changed", series, { title: "flows" }, { barmode: "relative" });
}

function drawRounds() {
  const series = [
    bars("to the result", each((step) => step.rounds), "lit"),
    bars("to the first allocation", each((step) => step.first_allocation_rounds), "accent"),
  ];
  return chart("rounds", series, { title: "rounds" }, { barmode: "overlay" });
}

const total = (field) => steps.reduce((sum, step) => sum + (field(step) ?? 0), 0);

drawHeading("replay", [
  ["steps", figure(steps.length)],
  ["flows lowered", figure(total((step) => step.changed?.lowered))],
  ["rounds", figure(total((step) => step.rounds))],
]);
drawTable("Steps", [
  figures("step", (step) => step.number),
  words("name", (step) => step.name),
  figures("flows", (step) => step.flows),
  ...OUTCOME_COLUMNS,
], steps);
keepDrawn(() => Promise.all([drawUtility(), drawChanged(), drawRounds()]));
