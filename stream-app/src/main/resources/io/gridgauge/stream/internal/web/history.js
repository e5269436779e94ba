// One bus or branch over time: the estimate with its band, the readings and, in a simulation, the truth.

import { addTooltip, drawAxes, drawSecondAxis, marks, plotArea, showPhaseKeys, verticalScale } from "./chart.js";
import { BAND_SIGMAS, baseVoltage, branchTitle, busTitle, fixed, instant, list, volts, zoneName } from "./format.js";
import { limits, PHASES } from "./model.js";

/** @typedef {Omit<Sample, "time"> & {time: Date}} Step */
/** @typedef {{phase: string, steps: Step[]}} Curve */
/** @typedef {{name: string, factor: number, digits: number}} Unit */
/** @typedef {d3.ScaleTime<number, number>} TimeScale */
/** @typedef {d3.ScaleLinear<number, number>} Scale */

const LEAST_STEPS = 24;
const WILD_SIGMAS = 20;
const DOT = d3.symbol(d3.symbolCircle, 15)();

/** @type {Svg} */
const svg = d3.select("#history");
/** @type {FeederState | undefined} */
let shown;
/** A power, or nothing for a bus's voltage and a branch's current. */
let chosenPower = "";

d3.selectAll("#quantities button").on("click", function () {
  chosenPower = d3.select(this).property("value");
  d3.selectAll("#quantities button").attr("aria-pressed", false);
  d3.select(this).attr("aria-pressed", true);
  if (shown) showHistory(shown);
});

/** @param {FeederState} state */
export function showHistory(state) {
  shown = state;
  const { bus, branch } = state.chosen;
  const quantity = chosenPower || (branch ? "i_a" : "vm_pu");
  const series = seriesOf(state.series, quantity);
  const unit = unitOf(series, quantity);
  const curves = series.map(({ phase, samples }) => ({ phase, steps: samples.map((s) => scaled(s, unit.factor)) }));
  const steps = curves.flatMap((curve) => curve.steps);
  const [first = new Date(), last = first] = d3.extent(steps, (step) => step.time);
  const voltageAt = quantity === "vm_pu" ? bus : undefined;

  d3.select("#history-name").text(branch ? branchTitle(branch) : bus ? busTitle(bus) : "History");
  d3.select("#history-value").text(bus?.outage ? "no supply" : headline(curves, last, unit, voltageAt));
  d3.select("#quantities button").text(branch ? "Current" : "Voltage");
  const sense = branch ? ` from ${state.network.nodes[branch.from].name}` : voltageAt ? "" : ", load is negative";
  d3.select("#history-unit").text(`${unit.name}${sense} · ${zoneName(last)}`);
  d3.select("#truth-key").property("hidden", !steps.some((step) => step.truth != null));
  showPhaseKeys(
    "#history-panel",
    curves.map((curve) => curve.phase),
  );
  if (steps.every((step) => step.value == null)) {
    svg.selectChildren().remove();
    addTooltip(svg, () => undefined);
    return;
  }

  const stepMillis = 1000 * state.feeder.stepSeconds;
  const base = voltageAt && baseVoltage(voltageAt, curves[0].phase !== "");
  const x = d3.scaleTime(
    [Math.min(+first, +last - LEAST_STEPS * stepMillis), last],
    plotArea(svg, Boolean(base)).across,
  );
  const y = verticalScale(svg, valuesToShow(steps), 10 ** (2 - unit.digits)).clamp(true);
  drawAxes(
    svg,
    d3
      .axisBottom(x)
      .ticks(x.range()[1] / 90)
      .tickFormat(tickText),
    y,
    x.range(),
  );
  drawSecondAxis(svg, y, x.range()[1], base && ((pu) => `${fixed(pu * base.size, base.digits)} ${base.unit}`));
  drawCurves(
    curves.map(({ phase, steps }) => ({ phase, steps: withGaps(steps, stepMillis) })),
    x,
    y,
  );
  const [low, high] = y.domain();
  const bounds = voltageAt ? limits(voltageAt).filter((limit) => limit > low && limit < high) : [];
  marks(svg, "limit", "path", bounds).attr("d", (limit) => `M${x.range()[0]},${y(limit)}H${x.range()[1]}`);
  addTooltip(svg, (pointerX) => {
    const { time } = d3.least(steps, (step) => Math.abs(x(step.time) - pointerX)) ?? steps[0];
    return [
      instant(time),
      ...stepsAt(curves, time).map(({ phase, step }) => describe(phase, step, unit, voltageAt)),
    ].join("\n");
  });
}

/** The phases' series where there are any, and otherwise the one for all. @param {Series[]} series @param {string} quantity */
function seriesOf(series, quantity) {
  const all = series.filter((each) => each.quantity === quantity);
  const byPhase = all.filter(({ phase }) => PHASES.includes(phase) || (phase === "n" && quantity === "i_a"));
  return byPhase.length > 0 ? byPhase : all.filter(({ phase }) => phase === "");
}

/** @param {Curve[]} curves @param {TimeScale} x @param {Scale} y */
function drawCurves(curves, x, y) {
  const across = (/** @type {Step} */ step) => x(step.time);
  const line = (/** @type {"value" | "truth"} */ key) =>
    d3.line(across, (step) => y(step[key] ?? 0)).defined((step) => step[key] != null);
  const band = d3
    .area(
      across,
      (step) => y(edge(step, -1)),
      (step) => y(edge(step, 1)),
    )
    .defined((step) => step.value != null);
  const draw = (/** @type {string} */ name, /** @type {(steps: Step[]) => string | null} */ shape) =>
    marks(svg, name, "path", curves)
      .attr("data-phase", (curve) => curve.phase)
      .attr("d", (curve) => shape(curve.steps));
  draw("band", band);
  drawReadings(curves, x, y);
  draw("estimate", line("value"));
  draw("truth", line("truth"));
}

/** A reading that is off the scale is an arrow at the chart's edge. @param {Curve[]} curves @param {TimeScale} x @param {Scale} y */
function drawReadings(curves, x, y) {
  const [low, high] = y.domain();
  const read = curves.flatMap(({ phase, steps }) =>
    steps.flatMap(({ time, reading }) => (reading == null ? [] : [{ phase, time, reading }])),
  );
  marks(svg, "readings", "path", read)
    .attr("class", ({ reading }) => (reading < low || reading > high ? "off-scale" : "reading"))
    .attr("data-phase", ({ phase }) => phase)
    .attr("transform", ({ time, reading }) => `translate(${x(time)},${y(reading)})`)
    .attr("d", ({ reading }) => (reading < low ? "M-3,-4L0,0L3,-4" : reading > high ? "M-3,4L0,0L3,4" : DOT));
}

/** @param {Series[]} series @param {string} quantity @returns {Unit} */
function unitOf(series, quantity) {
  if (quantity === "vm_pu") return { name: "p.u.", factor: 1, digits: 4 };
  if (quantity === "i_a") return { name: "A", factor: 1, digits: 1 };
  const base = quantity === "p_mw" ? "W" : "var";
  const small = series.every(({ samples }) => samples.every(({ value }) => Math.abs(value ?? 0) < 1));
  return small ? { name: `k${base}`, factor: 1000, digits: 2 } : { name: `M${base}`, factor: 1, digits: 3 };
}

/** @param {Sample} sample @param {number} factor @returns {Step} */
function scaled({ time, value, sigma, reading, truth }, factor) {
  const scale = (/** @type {Known} */ number) => number && number * factor;
  return {
    time: new Date(time),
    value: scale(value),
    sigma: scale(sigma),
    reading: scale(reading),
    truth: scale(truth),
  };
}

/** Puts an empty step into each silence, so that no line bridges it. @param {Step[]} steps @param {number} stepMillis */
function withGaps(steps, stepMillis) {
  return steps.flatMap((step, i) =>
    i > 0 && +step.time - +steps[i - 1].time > stepMillis
      ? [{ time: step.time, value: null, sigma: null, reading: null, truth: null }, step]
      : [step],
  );
}

/** Leaves out wild readings and the wide bands of the first steps, which would flatten the rest. @param {Step[]} steps */
function valuesToShow(steps) {
  const known = steps.filter((step) => step.value != null);
  const reach = WILD_SIGMAS * (d3.quantile(known, 0.8, (step) => step.sigma) ?? Number.POSITIVE_INFINITY);
  const near = known.flatMap((step) =>
    [step.reading, edge(step, -1), edge(step, 1)].filter((value) => Math.abs((value ?? 0) - edge(step, 0)) <= reach),
  );
  return [...near, ...steps.flatMap((step) => [step.value, step.truth])].filter((value) => value != null);
}

/** @param {Step} step @param {number} side */
function edge(step, side) {
  return (step.value ?? 0) + side * BAND_SIGMAS * (step.sigma ?? 0);
}

/** @param {Date | d3.NumberValue} tick */
function tickText(tick) {
  const time = new Date(+tick);
  if (time.getSeconds() > 0) return d3.timeFormat("%H:%M:%S")(time);
  return d3.timeFormat(d3.timeDay(time) < time ? "%H:%M" : "%-d %b")(time);
}

/** @param {Curve[]} curves @param {Date} time */
function stepsAt(curves, time) {
  return curves.flatMap(({ phase, steps }) =>
    steps.filter((step) => +step.time === +time).map((step) => ({ phase, step })),
  );
}

/** The newest values, briefly where there are several. @param {Curve[]} curves @param {Date} time @param {Unit} unit @param {Bus} [bus] */
function headline(curves, time, unit, bus) {
  const texts = stepsAt(curves, time).map(({ phase, step }) => {
    if (!phase) return estimateText(phase, step, unit, bus);
    return `${phase} ${(bus && volts(step.value, bus, true)) || `${fixed(step.value, unit.digits)} ${unit.name}`}`;
  });
  return list(...texts);
}

/** @param {string} phase @param {Step} step @param {Unit} unit @param {Bus} [bus] where the value is a voltage */
function estimateText(phase, { value, sigma }, { name, digits }, bus) {
  if (value == null) return "no value";
  const band = sigma == null ? "" : ` ± ${fixed(BAND_SIGMAS * sigma, digits)}`;
  return list(bus && volts(value, bus, phase !== ""), `${fixed(value, digits)}${band} ${name}`);
}

/** @param {string} phase @param {Step} step @param {Unit} unit @param {Bus} [bus] */
function describe(phase, step, unit, bus) {
  return list(
    (phase && `${phase}: `) + estimateText(phase, step, unit, bus),
    step.reading != null && `read ${fixed(step.reading, unit.digits)}`,
    step.truth != null && `truth ${fixed(step.truth, unit.digits)}`,
  );
}
