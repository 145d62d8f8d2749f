// Numbers and names as the page shows them.

const formatOf = (options) => new Intl.NumberFormat("en", options).format;
const whole = formatOf({ maximumFractionDigits: 0 });
const fiveDigits = formatOf({ maximumSignificantDigits: 5 });
const threeDigits = formatOf({ maximumSignificantDigits: 3 });
const UNKNOWN = "–";

function figure(value, digits = fiveDigits) {
  if (value == null) return UNKNOWN;
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(2);
  return size >= 1e4 ? whole(value) : digits(value);
}

const brief = (value) => figure(value, threeDigits);
const percent = (share, places = 0) =>
  share == null ? UNKNOWN : `${(100 * share).toFixed(places)}%`;
const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;
const spoken = (word) => word.replaceAll("_", " ");

function shortened(name, longest) {
  const letters = [...name];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}…` : name;
}

function clock(seconds) {
  const options = { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" };
  clock.format ??= new Intl.DateTimeFormat("en", { ...options, fractionalSecondDigits: 3 }).format;
  return clock.format(1000 * seconds);
}

/** The colour class of a run's or a node's state, or of a log level. */
function tone(word) {
  if (["converged", "idle", "finished"].includes(word)) return "good";
  if (["starting", "running", "setup", "relaxation", "recovery"].includes(word)) return "busy";
  if (word === "unsettled") return "busy";
  if (["infeasible", "failed", "silent", "error"].includes(word)) return "bad";
  return ["debug", "info"].includes(word) ? "quiet" : "warn";
}

const isDown = (link) => link.capacity === 0;
const stretch = (flow) => flow.path_length && flow.path_length / flow.shortest_length;
const utilisation = (link) => (link.load == null ? null : link.load / link.capacity);

// Where the style sheet's --load-0 to --load-3 lie.
const LOAD_STOPS = [0, 0.5, 0.85, 1];

function loadColour(share) {
  const step = Math.max(LOAD_STOPS.findLastIndex((stop) => stop < Math.min(share, 1)), 0);
  const along = (Math.min(share, 1) - LOAD_STOPS[step]) / (LOAD_STOPS[step + 1] - LOAD_STOPS[step]);
  return `color-mix(in oklab, var(--load-${step}), var(--load-${step + 1}) ${percent(along)})`;
}
