// Numbers, times and states in words.

/** Standard deviations in a 95% band. */
export const BAND_SIGMAS = 1.96;

/** @type {Record<Condition, {word: string, level: Level}>} From worst to best. */
export const CONDITIONS = {
  outage: { word: "Outage", level: "outage" },
  violation: { word: "Violation", level: "alarm" },
  failed: { word: "Failed", level: "alarm" },
  rejecting: { word: "Rejecting", level: "alarm" },
  stale: { word: "Stale", level: "caution" },
  warning: { word: "Warning", level: "caution" },
  finding: { word: "Finding", level: "finding" },
  delayed: { word: "Old data", level: "caution" },
  waiting: { word: "Waiting", level: "idle" },
  normal: { word: "Normal", level: "normal" },
};

/** @param {Known | undefined} value @param {number} digits */
export function fixed(value, digits) {
  return value == null ? "–" : d3.format(`,.${digits}f`)(value);
}

/** @param {Known | undefined} value */
export function significant(value) {
  return value == null ? "–" : d3.format(",.4~r")(Math.abs(value) < 1e-9 ? 0 : value);
}

/** A power as a number and a unit that suits its size. @param {Known | undefined} mega @param {string} unit */
export function power(mega, unit) {
  return mega != null && Math.abs(mega) < 1 ? [fixed(mega * 1000, 1), `k${unit}`] : [fixed(mega, 2), `M${unit}`];
}

/** What 1 p.u. is at a bus: line to line, or for one phase line to neutral. Nothing if the file gives no voltage. @param {Bus} bus */
export function baseVoltage({ nominalKv }, ofPhase = false) {
  const kv = ofPhase ? nominalKv / Math.sqrt(3) : nominalKv;
  if (!(kv > 0)) return undefined;
  return kv < 1 ? { size: 1000 * kv, unit: "V", digits: 1 } : { size: kv, unit: "kV", digits: kv < 100 ? 2 : 1 };
}

/** "10.71 kV", or an empty string. @param {Known} pu @param {Bus} bus */
export function volts(pu, bus, ofPhase = bus.phases.length > 0) {
  const base = baseVoltage(bus, ofPhase);
  return base && pu != null ? `${fixed(pu * base.size, base.digits)} ${base.unit}` : "";
}

/** "10.71 kV · 0.974 p.u." @param {Known} pu @param {Bus} bus */
export function voltage(pu, bus) {
  return list(volts(pu, bus), `${fixed(pu, 3)} p.u.`);
}

/** Those of the parts that are there, with dots between them. @param {(string | false | null | undefined)[]} parts */
export function list(...parts) {
  return parts.filter(Boolean).join(" · ");
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** In the browser's time zone, and without seconds where there are none. @param {string | Date} time */
export function localTime(time) {
  const date = new Date(time);
  return d3.timeFormat(date.getSeconds() ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d %H:%M")(date);
}

/** With the zone's name. @param {string | Date} time */
export function instant(time) {
  return `${localTime(time)} ${zoneName(new Date(time))}`;
}

const ZONES = new Intl.DateTimeFormat(undefined, { timeZoneName: "short" });

/** @param {Date} date */
export function zoneName(date) {
  return ZONES.formatToParts(date).find((part) => part.type === "timeZoneName")?.value ?? "";
}

/** @param {number} number @param {string} one @param {string} many */
export function count(number, one, many = `${one}s`) {
  return `${fixed(number, 0)} ${number === 1 ? one : many}`;
}

/** wrong_sign as "Wrong sign". @param {string} label */
export function words(label) {
  return sentence(label.replaceAll("_", " "));
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A name speaks for itself, and a bare number does not. @param {Bus} bus */
export function busTitle({ name }) {
  return /^\d+$/.test(name) ? `Bus ${name}` : name;
}

/** With the phase that is nearest to a limit, where there are phases. @param {Bus} bus */
export function busAndPhase(bus) {
  return bus.worstPhase ? `${busTitle(bus)}, phase ${bus.worstPhase}` : busTitle(bus);
}

/** @param {Branch} branch */
export function branchTitle({ id, kind }) {
  return /^[a-z]+[.:]/.test(id) ? id : `${words(kind)} ${id}`;
}

/** @param {Bus} bus */
export function describeBus(bus) {
  const { state, phases, neutral } = bus;
  const title = list(busTitle(bus), bus.name !== bus.id && `id ${bus.id}`, bus.outage ? "no supply" : state?.basis);
  if (!state || bus.voltage == null) return state ? title : `${title}\nNo estimate`;
  const band = (/** @type {Known} */ sigma) => (sigma == null ? "" : ` ± ${fixed(BAND_SIGMAS * sigma, 3)}`);
  const lines = phases.map((node) => `${node.phase}: ${voltage(node.toNeutralPu, bus)}${band(node.vmSigmaPu)}`);
  return [
    title,
    ...(phases.length > 0 ? lines : [`${voltage(bus.voltage, bus)}${band(state.vmSigmaPu)}`]),
    neutral && `Neutral to ground ${voltage(neutral.vmPu, bus)}`,
    bus.unbalance != null && `Unbalance ${fixed(bus.unbalance, 2)}%`,
    describeInjection(state),
  ]
    .filter(Boolean)
    .join("\n");
}

/** @param {BusEstimate} state */
function describeInjection({ pMw, qMvar }) {
  const sign = (pMw ?? 0) > 0 ? 1 : -1;
  const [p, q] = [power(pMw && sign * pMw, "W"), power(qMvar && sign * qMvar, "var")];
  return `${sign > 0 ? "Supplies" : "Draws"} ${p.join(" ")}, ${q.join(" ")}`;
}

/** @param {Branch} branch */
export function describeBranch(branch) {
  const { state, currents, neutralAmperes } = branch;
  const title = `${branchTitle(branch)}\n${branch.near.name} to ${branch.far.name}`;
  if (!state?.closed) return `${title}\n${state ? "Open" : "No estimate"}`;
  const flow = list(
    power(state.pFromMw && Math.abs(state.pFromMw), "W").join(" "),
    currents.length === 0 && state.iFromA != null && `${fixed(state.iFromA, 1)} A`,
    state.loadingPercent != null && `${fixed(state.loadingPercent, 0)}% of its rating`,
  );
  const conductors = list(
    ...currents.filter(({ phase }) => phase !== "n").map(({ phase, iA }) => `${phase} ${fixed(iA, 1)} A`),
    neutralAmperes != null && `neutral ${fixed(neutralAmperes, 1)} A`,
  );
  return [title, flow, conductors].filter(Boolean).join("\n");
}
