// Bars across the feeder's view, for what must be plain at a glance.

import { currentRejections } from "./attention.js";
import { branchTitle, busTitle, CONDITIONS, count, duration, localTime, power, sentence } from "./format.js";
import { linkTo } from "./route.js";
import { showRows } from "./rows.js";

/** @typedef {{title: string, text: string, place?: Place}} Alert */

/** @type {Partial<Record<Condition, (state: FeederState) => Alert>>} */
const ALERTS = { outage, rejecting, stale, finding, delayed };

/** @param {FeederState} state */
export function showAlerts(state) {
  const { id, conditions } = state.feeder;
  const rows = conditions.flatMap((condition) => {
    const alert = ALERTS[condition]?.(state);
    if (!alert) return [];
    const link = alert.place ? linkTo(id, alert.place) : state.link;
    return [{ key: condition, link, level: CONDITIONS[condition].level, state: alert.title, name: alert.text }];
  });
  showRows("#alerts", rows);
}

/** @param {FeederState} state @returns {Alert} */
function outage({ estimate, grid, findings }) {
  const lost = estimate?.outage.buses.length;
  if (!estimate || !lost) {
    const found = findings.find(({ kind }) => kind === "outage");
    return { title: "Outage", text: sentence(found?.detail ?? ""), place: found };
  }
  const { loadMw } = estimate.outage;
  const load = loadMw ? `, with ${power(loadMw, "W").join(" ")} of connected load` : "";
  const cuts = grid.branches.filter(({ tie, near, far }) => !tie && far.outage && near.voltage != null);
  const where = cuts.length === 1 ? `, beyond ${branchTitle(cuts[0])} at ${busTitle(cuts[0].near)}` : "";
  const text = `No supply at ${count(lost, "bus", "buses")}${load}${where}`;
  return { title: "Outage", text, place: { branch: cuts[0]?.id } };
}

/** @param {FeederState} state @returns {Alert} */
function rejecting(state) {
  const main = d3.greatest(currentRejections(state), (episode) => episode.count);
  const cause = main ? ` since ${localTime(main.firstAt)}: ${main.detail}` : "";
  return { title: "Readings are being rejected", text: `${count(state.feeder.rejections, "rejection")}${cause}` };
}

/** @param {FeederState} state @returns {Alert} */
function stale({ feeder }) {
  return { title: "Stale", text: `No estimate for ${duration(feeder.ageSeconds ?? 0)}. This is the last known state.` };
}

/** @param {FeederState} state @returns {Alert} */
function finding({ findings }) {
  const [first] = findings;
  const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : "";
  const text = first ? `${sentence(first.detail)}${more}` : "";
  return { title: findings.length > 1 ? count(findings.length, "finding") : "Finding", text, place: first };
}

/** @param {FeederState} state @returns {Alert} */
function delayed({ feeder }) {
  const age = duration(feeder.dataAgeSeconds ?? 0);
  return { title: "Old data", text: `The newest readings are ${age} old, so this is not the feeder's present state.` };
}
