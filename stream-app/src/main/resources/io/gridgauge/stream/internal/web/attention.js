// What needs attention now, gravest first, and the log of what has happened.

import {
  branchTitle,
  busAndPhase,
  busTitle,
  count,
  fixed,
  list,
  localTime,
  sentence,
  significant,
  voltage,
  words,
} from "./format.js";
import { isLikely, isUnbalanced } from "./model.js";
import { linkTo } from "./route.js";
import { showRows } from "./rows.js";

/** @typedef {{name: string, level: Level, state: string, note: string, place?: Place}} Item */

const MOST_OF_A_KIND = 25;

/** @type {Record<string, string>} */
const FINDING_TITLES = {
  outage: "Outage",
  island: "Island",
  switch: "Switch state",
  shunt: "Capacitor state",
  wiring: "Wrong wiring",
  unexplained: "Unexplained mismatch",
  ratio: "Tap position",
  wrong_phase: "Wrong phase",
  missing_load: "Unfiled load",
  impedance: "Line impedance",
  meter_offset: "Meter offset",
};

const STATUS_NOTES = {
  predicted: "The step had no readings: these values are a prediction.",
  not_converged: "These values are the best found within the solver's budget.",
  unobservable: "The readings do not determine every bus.",
  failed: "The method broke down in this step. The next step runs as usual.",
};

/** @type {Record<string, string>} */
const UNITS = { vm_pu: "p.u.", va_deg: "degrees", p_mw: "MW", q_mvar: "Mvar", i_a: "A" };

/** @type {Item} */
const NO_ESTIMATE = { name: "No estimate yet", level: "idle", state: "Waiting", note: "No step has closed." };

/** @param {FeederState} state */
export function showAttention(state) {
  const { estimate, grid, findings } = state;
  const items = [
    ...firstOf(outages(grid), "section"),
    ...firstOf(violationsBySection(estimate?.violations ?? [], grid), "section"),
    ...currentRejections(state).map(ofRejections),
    ...firstOf(
      findings.map((finding) => ofFinding(finding, grid)),
      "finding",
    ),
    ...(estimate ? doubts(estimate, grid, findings) : [NO_ESTIMATE]),
  ];
  show("#attention", state, items);
}

/** @param {FeederState} state */
export function showEvents(state) {
  const items = state.events.map(({ time, severity, title, text, bus, branch }) => {
    const place = branch ? state.grid.branchById.get(branch)?.id : bus && state.grid.busById.get(bus)?.name;
    /** @type {Level} */
    const level = severity === "info" ? "normal" : severity;
    return { name: localTime(time), level, state: title, note: text || (place ?? ""), place: { bus, branch } };
  });
  show("#events", state, items);
}

/** The reasons for which readings were rejected within the last two steps and a minute. @param {FeederState} state */
export function currentRejections({ feeder, rejections }) {
  const newest = Date.parse(rejections.reasons[0]?.lastAt);
  const recent = (/** @type {Episode} */ { lastAt }) =>
    newest - Date.parse(lastAt) < 1000 * (2 * feeder.stepSeconds + 60);
  return feeder.rejections > 0 ? rejections.reasons.filter(recent) : [];
}

/** @param {Finding} finding @param {Grid} grid */
function findingPlace({ kind, element, bus, branch }, grid) {
  const [atBranch, atBus] = [grid.branchById.get(branch ?? ""), grid.busById.get(bus ?? "")];
  if (atBranch?.id === element && kind !== "meter_offset") return branchTitle(atBranch);
  return atBus?.id === element ? busTitle(atBus) : element;
}

/** @param {string} selector @param {FeederState} state @param {Item[]} items */
function show(selector, { feeder, link }, items) {
  const linkOf = (/** @type {Item} */ { place }) => (place?.bus || place?.branch ? linkTo(feeder.id, place) : link);
  showRows(
    selector,
    items.map((item, index) => ({ ...item, key: `${index}`, link: linkOf(item) })),
  );
}

/** @param {Item[]} items @param {string} noun @returns {Item[]} */
function firstOf(items, noun) {
  const name = count(items.length - MOST_OF_A_KIND, `more ${noun}`);
  if (items.length <= MOST_OF_A_KIND) return items;
  return [...items.slice(0, MOST_OF_A_KIND), { name, level: "idle", state: "", note: "" }];
}

/** One item for each stretch without supply, the largest first. @param {Grid} grid @returns {Item[]} */
function outages(grid) {
  /** @type {Map<Bus, Bus>} */
  const heads = new Map();
  for (const bus of d3.sort(
    grid.buses.filter((each) => each.outage || each.auxiliary),
    (each) => each.column,
  )) {
    const head = (bus.upstream && heads.get(bus.upstream)) ?? (bus.outage ? bus : undefined);
    if (head) heads.set(bus, head);
  }
  const stretches = d3.groups(
    [...heads.keys()].filter((bus) => bus.outage),
    (bus) => heads.get(bus),
  );
  return d3
    .sort(stretches, ([, buses]) => -buses.length)
    .map(([, buses]) => ({
      name: `From ${busTitle(buses[0])}`,
      level: "outage",
      state: "No supply",
      note: `${count(buses.length, "bus", "buses")}: ${some(buses.map((bus) => bus.name))}`,
      place: { bus: buses[0].id },
    }));
}

/** One item for each kind in each section, which tells of its worst. @param {Violation[]} violations @param {Grid} grid */
function violationsBySection(violations, grid) {
  const gravest = d3.sort(
    violations,
    (v) => !isLikely(v),
    (v) => -excess(v),
  );
  const placed = gravest.flatMap((violation) => {
    const branch = violation.kind === "overload" ? grid.branchById.get(violation.element) : undefined;
    const bus = violation.kind === "overload" ? branch?.far : grid.busById.get(violation.element);
    return bus ? [{ violation, bus, branch }] : [];
  });
  const groups = d3
    .groups(placed, ({ violation, bus }) => `${violation.kind} ${bus.section}`)
    .map(([, group]) => group);
  const weight = (/** @type {typeof placed} */ group) => d3.sum(group, ({ violation }) => excess(violation));
  return d3
    .sort(
      groups,
      ([worst]) => !isLikely(worst.violation),
      (group) => -weight(group),
    )
    .map((group) => {
      const { violation, bus, branch } = group[0];
      const places = group.filter((each) => isLikely(each.violation) === isLikely(violation)).length;
      const where = branch ? branchTitle(branch) : busAndPhase(bus);
      const value = branch ? `${fixed(violation.value, 0)}% of its rating` : voltage(violation.value, bus);
      const many = branch ? count(places, "branch", "branches") : count(places, "bus", "buses");
      /** @type {Item} */
      const item = {
        name: places > 1 ? `From ${busTitle(grid.buses[bus.section])}` : where,
        level: isLikely(violation) ? "alarm" : "caution",
        state: words(isLikely(violation) ? violation.kind : `possible ${violation.kind}`),
        note: list(
          places > 1 ? `${many}, worst at ${where}: ${value}` : value,
          !branch && `limit ${fixed(violation.limit, 3)}`,
          `${fixed(100 * violation.probability, 0)}% likely`,
        ),
        place: { bus: bus.id, branch: branch?.id },
      };
      return item;
    });
}

/** How far beyond its limit, as a share of it. @param {Violation} violation */
function excess({ kind, value, limit }) {
  return (kind === "undervoltage" ? -1 : 1) * (value / limit - 1);
}

/** @param {Episode} episode @returns {Item} */
function ofRejections({ reason, count: total, detail, points }) {
  const note = list(sentence(detail), points.length > 1 && some(points));
  return { name: words(reason), level: "alarm", state: `${fixed(total, 0)} rejected`, note };
}

/** @param {Finding} finding @param {Grid} grid @returns {Item} */
function ofFinding(finding, grid) {
  return {
    name: findingPlace(finding, grid) + (finding.phase && `, phase ${finding.phase}`),
    level: finding.kind === "outage" ? "outage" : "finding",
    state: FINDING_TITLES[finding.kind] ?? words(finding.kind),
    note: list(sentence(finding.detail), `since ${localTime(finding.since)}`),
    place: finding,
  };
}

/** What makes this step's estimate less sure. @param {Estimate} estimate @param {Grid} grid @param {Finding[]} findings */
function doubts({ solver, warnings, suspects, unobservableBuses, phases }, grid, findings) {
  const dead = grid.buses.filter((bus) => bus.state?.basis === "dead" && !bus.outage);
  return [
    ...(solver.status === "converged" ? [] : [caution(words(solver.status), "Step", STATUS_NOTES[solver.status])]),
    ...warnings
      .filter(({ message }) => !findings.some(({ detail }) => detail === message))
      .map((warning) => caution(words(warning.kind), "Feeder", warning.message)),
    ...ofBuses(
      d3.sort(grid.buses.filter(isUnbalanced), (bus) => -(bus.unbalance ?? 0)),
      "Unbalanced",
    ),
    ...ofBuses(dead, "Not energised"),
    ...ofBuses(
      unobservableBuses.flatMap((id) => grid.busById.get(id) ?? []),
      "Unobservable",
    ),
    ...firstOf(
      suspects.map((suspect, i) => ofSuspect(suspect, phases?.suspectPhases[i], grid)),
      "suspect",
    ),
  ];
}

/** @param {Bus[]} buses @param {string} state */
function ofBuses(buses, state) {
  if (buses.length === 0) return [];
  return [
    caution(count(buses.length, "bus", "buses"), state, some(buses.map((bus) => bus.name)), { bus: buses[0].id }),
  ];
}

/** @param {Suspect} suspect @param {string | undefined} phase @param {Grid} grid */
function ofSuspect({ point, value, expected, cause }, phase, grid) {
  const [bus, branch] = [grid.busById.get(point.bus ?? ""), grid.branchById.get(point.branch ?? "")];
  const name = [branch && branchTitle(branch), bus && busTitle(bus)].filter(Boolean).join(" at ");
  const note = `Read ${significant(value)} ${UNITS[point.quantity] ?? ""}, expected ${significant(expected)}`;
  return caution(phase ? `${name}, phase ${phase}` : name, `${words(cause)} reading`, note, point);
}

/** @param {string} name @param {string} state @param {string} note @param {Place} [place] @returns {Item} */
function caution(name, state, note, place) {
  return { name, level: "caution", state, note, place };
}

/** @param {string[]} names */
function some(names) {
  return names.slice(0, 6).join(", ") + (names.length > 6 ? ", …" : "");
}
