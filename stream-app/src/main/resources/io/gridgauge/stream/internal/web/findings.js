// What needs attention in the newest step, gravest first, and how the step was solved.

import { count, fixed, significant, words } from "./format.js";
import { isLikely } from "./model.js";
import { linkTo } from "./route.js";
import { showRows } from "./rows.js";

/** @typedef {{name: string, level: Level, state: string, note: string, bus?: string | null}} Finding */

const MOST_OF_A_KIND = 25;

const STATUS_NOTES = {
  PREDICTED: "The step had no readings: these values are a prediction.",
  NOT_CONVERGED: "These values are the best found within the solver's budget.",
  UNOBSERVABLE: "The readings do not determine every bus.",
  FAILED: "The method broke down in this step. The next step runs as usual.",
};

/** @type {Record<string, string>} */
const UNITS = { VM_PU: "p.u.", VA_DEG: "degrees", P_MW: "MW", Q_MVAR: "Mvar", I_A: "A" };

/** @param {string} feeder @param {Estimate | null} estimate @param {Grid} grid */
export function showFindings(feeder, estimate, grid) {
  const rows = (estimate ? findingsOf(estimate, grid) : [NO_ESTIMATE]).map((finding, place) => ({
    ...finding,
    key: `${place}`,
    link: linkTo(feeder, finding.bus),
  }));
  showRows("#findings", rows);
  d3.select("#solver").text(estimate ? describeSolve(estimate.solver) : "");
}

/** @type {Finding} */
const NO_ESTIMATE = {
  name: "No estimate yet",
  level: "idle",
  state: "Waiting",
  note: "If readings are being sent, “gridgauge tail --rejected” shows any that were refused.",
};

/** @param {Estimate} estimate @param {Grid} grid @returns {Finding[]} */
function findingsOf({ solver, violations, warnings, suspects, unobservableBuses }, grid) {
  const gravest = d3.sort(
    violations,
    (violation) => -violation.probability,
    (violation) => -Math.abs(violation.value / violation.limit - 1),
  );
  const dead = grid.buses.filter((bus) => bus.state?.basis === "DEAD").map((bus) => bus.id);
  return [
    ...(solver.status === "CONVERGED" ? [] : [caution(words(solver.status), "Step", STATUS_NOTES[solver.status])]),
    ...warnings.map((warning) => caution(words(warning.kind), "Feeder", warning.message)),
    ...ofBuses(dead, "Dead"),
    ...ofBuses(unobservableBuses, "Unobservable"),
    ...firstOf(gravest, "violation", (violation) => ofViolation(violation, grid)),
    ...firstOf(suspects, "suspect", ofSuspect),
  ];
}

/** @param {string} name @param {string} state @param {string} note @param {string | null} [bus] @returns {Finding} */
function caution(name, state, note, bus) {
  return { name, level: "caution", state, note, bus };
}

/** @template T @param {T[]} items @param {string} noun @param {(item: T) => Finding} describe @returns {Finding[]} */
function firstOf(items, noun, describe) {
  const first = items.slice(0, MOST_OF_A_KIND).map(describe);
  const name = count(items.length - first.length, `more ${noun}`);
  return items.length > first.length ? [...first, { name, level: "idle", state: "", note: "" }] : first;
}

/** @param {string[]} ids @param {string} state */
function ofBuses(ids, state) {
  const note = ids.slice(0, 12).join(", ") + (ids.length > 12 ? ", …" : "");
  return ids.length > 0 ? [caution(count(ids.length, "bus", "buses"), state, note, ids[0])] : [];
}

/** @param {Violation} violation @param {Grid} grid @returns {Finding} */
function ofViolation(violation, grid) {
  const { kind, element, value, limit, probability } = violation;
  const overload = kind === "OVERLOAD";
  const text = (/** @type {number} */ number) => (overload ? `${fixed(number, 0)}%` : fixed(number, 3));
  return {
    name: `${overload ? "Branch" : "Bus"} ${element}`,
    level: isLikely(violation) ? "alarm" : "caution",
    state: words(kind),
    note: `${text(value)}${overload ? "" : " p.u."}, limit ${text(limit)} · ${fixed(100 * probability, 0)}% likely`,
    bus: overload ? grid.branches.find((branch) => branch.id === element)?.far.id : element,
  };
}

/** @param {Suspect} suspect */
function ofSuspect({ point, value, expected, cause }) {
  const name = point.branch ? `Branch ${point.branch} at bus ${point.bus}` : `Bus ${point.bus}`;
  const note = `Read ${significant(value)} ${UNITS[point.quantity] ?? ""}, expected ${significant(expected)}`;
  return caution(name, `${words(cause)} reading`, note, point.bus);
}

/** @param {SolverReport} solver */
function describeSolve({ status, warm, oracleCalls, atoms }) {
  const tensor = atoms > 0 ? [count(oracleCalls, "oracle call"), count(atoms, "atom")] : [];
  return [words(status), warm ? "warm" : "cold", ...tensor].join(" · ");
}
