// What the pages of a replay and of a what-if study share: the heading, and the table.

const data = JSON.parse(byId("data").textContent);
const { study } = data;

function drawHeading(kind, totals) {
  const [sentence = "", ...caveats] = data.sentences;
  document.title = `${study.name} · dpda ${kind}`;
  byId("name").textContent = study.name;
  byId("status").textContent = spoken(study.status);
  byId("status").className = `pill ${tone(study.status)}`;
  byId("facts").textContent = `${kind} · method ${study.method} · routing ${study.routing}`;
  byId("sentence").textContent = sentence;
  byId("caveats").replaceChildren(...caveats.map((text) => html("li", {}, text)));
  describe(byId("totals"), totals);
}

/** The columns that a step and a failure both have. */
const OUTCOME_COLUMNS = [
  words("status", (row) => row.status, toned),
  figures("utility", (row) => row.utility),
  figures("upper bound", (row) => row.upper_bound),
  figures("stranded", (row) => row.stranded_flows.length, (number, row) =>
    html("span", { title: shortened(row.stranded_flows.join(", "), 400) }, whole(number))),
  figures("raised", (row) => row.changed?.raised),
  figures("lowered", (row) => row.changed?.lowered),
  figures("cut off", (row) => row.changed?.cut_off),
  figures("rounds", (row) => row.rounds),
];

function drawTable(title, columns, rows, options) {
  const table = new Table("study-table", options);
  byId("table-title").textContent = title;
  byId("tables").append(table.element);
  byId("search").oninput = ({ target }) => table.search(target.value);
  table.show(columns, rows);
  return table;
}

/** Draws the charts now, and again when the colours or the window's size change. */
async function keepDrawn(drawCharts) {
  await drawCharts();
  matchMedia("(prefers-color-scheme: dark)").onchange = drawCharts;
  addEventListener("resize", () => {
    document.querySelectorAll(".chart").forEach((element) => Plotly.Plots.resize(element));
    drawCharts();
  });
  document.body.dataset.drawn = true;
}
