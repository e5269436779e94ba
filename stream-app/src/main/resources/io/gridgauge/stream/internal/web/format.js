// Numbers, times and states in words.

/** Standard deviations in a 95% band. */
export const BAND_SIGMAS = 1.96;

/** @type {Record<Condition, {word: string, level: Level}>} From worst to best. */
export const CONDITIONS = {
  VIOLATION: { word: "Violation", level: "alarm" },
  FAILED: { word: "Failed", level: "alarm" },
  STALE: { word: "Stale", level: "caution" },
  WARNING: { word: "Warning", level: "caution" },
  WAITING: { word: "Waiting", level: "idle" },
  NORMAL: { word: "Normal", level: "normal" },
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

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

/** @param {string} time */
export function instant(time) {
  return d3.utcFormat("%Y-%m-%d %H:%M:%S UTC")(new Date(time));
}

/** @param {number} number @param {string} one @param {string} many */
export function count(number, one, many = `${one}s`) {
  return `${fixed(number, 0)} ${number === 1 ? one : many}`;
}

/** WRONG_SIGN as "Wrong sign". @param {string} constant */
export function words(constant) {
  return constant[0] + constant.slice(1).toLowerCase().replaceAll("_", " ");
}

/** @param {Bus} bus */
export function describeBus(bus) {
  const { state, voltage, nominalKv } = bus;
  if (!state) return `Bus ${bus.id}\nNo estimate`;
  const title = `Bus ${bus.id} · ${state.basis.toLowerCase()}`;
  if (voltage == null) return title;
  const band = state.vmSigmaPu == null ? "" : ` ± ${fixed(BAND_SIGMAS * state.vmSigmaPu, 4)}`;
  const kilovolts = nominalKv > 0 ? ` · ${significant(voltage * nominalKv)} kV` : "";
  return `${title}
    ${fixed(voltage, 4)}${band} p.u.${kilovolts} · ${fixed(state.vaDeg, 2)}°
    Injects ${power(state.pMw, "W").join(" ")}, ${power(state.qMvar, "var").join(" ")}`;
}

/** @param {Branch} branch */
export function describeBranch({ id, kind, state }) {
  const title = `${words(kind.toUpperCase())} ${id}`;
  if (!state?.closed) return `${title}\n${state ? "Open" : "No estimate"}`;
  const loading = state.loadingPercent == null ? "" : ` · ${fixed(state.loadingPercent, 0)}% of its rating`;
  return `${title}\n${power(state.pFromMw && Math.abs(state.pFromMw), "W").join(" ")}${loading}`;
}
