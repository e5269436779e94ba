// One bus over time: the estimate with its band, the readings and, in a simulation, the truth.

import { addTooltip, drawAxes, marks, plotArea, verticalScale } from "./chart.js";
import { BAND_SIGMAS, fixed, instant } from "./format.js";
import { limits } from "./model.js";

/** @typedef {Sample & {time: Date}} Point */
/** @typedef {{name: string, factor: number, digits: number}} Unit */

const LEAST_STEPS = 24;
const WILD_SIGMAS = 20;
const DOT = d3.symbol(d3.symbolCircle, 15)();

/** @type {Svg} */
const svg = d3.select("#history");

/** @param {Bus | undefined} bus @param {HistoryStep[]} steps @param {Quantity} quantity @param {number} stepSeconds */
export function showHistory(bus, steps, quantity, stepSeconds) {
  const unit = unitOf(steps, quantity);
  const points = steps.map((step) => ({ ...scaled(step[quantity], unit.factor), time: new Date(step.time) }));
  const newest = points.at(-1);
  d3.select("#bus-name").text(bus ? `Bus ${bus.id}` : "Bus");
  d3.select("#bus-value").text(
    newest && bus?.state ? `${estimateText(newest, unit)} · ${bus.state.basis.toLowerCase()}` : "",
  );
  d3.select("#history-unit").text(`${quantity === "vm" ? unit.name : `${unit.name} injected (load is negative)`}, UTC`);
  d3.select("#truth-key").property("hidden", !points.some((point) => point.truth != null));
  if (!newest || points.every((point) => point.value == null)) {
    svg.selectChildren().remove();
    addTooltip(svg, () => undefined);
    return;
  }

  const stepMillis = 1000 * stepSeconds;
  const start = Math.min(+points[0].time, +newest.time - LEAST_STEPS * stepMillis);
  const x = d3.scaleUtc([start, newest.time], plotArea(svg).across);
  const y = verticalScale(svg, valuesToShow(points), 10 ** (2 - unit.digits)).clamp(true);
  drawAxes(
    svg,
    d3
      .axisBottom(x)
      .ticks(x.range()[1] / 110)
      .tickFormat(tickText),
    y,
  );
  drawSeries(withGaps(points, stepMillis), x, y);
  const [low, high] = y.domain();
  const bounds = bus && quantity === "vm" ? limits(bus).filter((limit) => limit > low && limit < high) : [];
  marks(svg, "limit", "path", bounds).attr("d", (limit) => `M${x.range()[0]},${y(limit)}H${x.range()[1]}`);
  addTooltip(svg, (pointerX) =>
    describe(d3.least(points, (point) => Math.abs(x(point.time) - pointerX)) ?? newest, unit),
  );
}

/** @param {Point[]} points @param {d3.ScaleTime<number, number>} x @param {d3.ScaleLinear<number, number>} y */
function drawSeries(points, x, y) {
  const across = (/** @type {Point} */ point) => x(point.time);
  const line = (/** @type {"value" | "truth"} */ key) =>
    d3.line(across, (point) => y(point[key] ?? 0)).defined((point) => point[key] != null);
  const band = d3.area(
    across,
    (point) => y(edge(point, -1)),
    (point) => y(edge(point, 1)),
  );
  marks(svg, "band", "path", [points]).attr(
    "d",
    band.defined((point) => point.value != null),
  );
  drawReadings(points, x, y);
  marks(svg, "estimate", "path", [points]).attr("d", line("value"));
  marks(svg, "truth", "path", [points]).attr("d", line("truth"));
}

/**
 * A reading that is off the scale is an arrow at the chart's edge.
 * @param {Point[]} points @param {d3.ScaleTime<number, number>} x @param {d3.ScaleLinear<number, number>} y
 */
function drawReadings(points, x, y) {
  const [low, high] = y.domain();
  const read = points.flatMap(({ time, reading }) => (reading == null ? [] : [{ time, reading }]));
  marks(svg, "readings", "path", read)
    .attr("class", ({ reading }) => (reading < low || reading > high ? "off-scale" : "reading"))
    .attr("transform", ({ time, reading }) => `translate(${x(time)},${y(reading)})`)
    .attr("d", ({ reading }) => (reading < low ? "M-3,-4L0,0L3,-4" : reading > high ? "M-3,4L0,0L3,4" : DOT));
}

/** @param {HistoryStep[]} steps @param {Quantity} quantity @returns {Unit} */
function unitOf(steps, quantity) {
  if (quantity === "vm") return { name: "p.u.", factor: 1, digits: 4 };
  const base = quantity === "p" ? "W" : "var";
  const small = steps.every((step) => Math.abs(step[quantity].value ?? 0) < 1);
  return small ? { name: `k${base}`, factor: 1000, digits: 2 } : { name: `M${base}`, factor: 1, digits: 3 };
}

/** @param {Sample} sample @param {number} factor @returns {Sample} */
function scaled({ value, sigma, reading, truth }, factor) {
  const scale = (/** @type {Known} */ number) => number && number * factor;
  return { value: scale(value), sigma: scale(sigma), reading: scale(reading), truth: scale(truth) };
}

/** Puts an empty point into each silence, so that no line bridges it. @param {Point[]} points @param {number} stepMillis */
function withGaps(points, stepMillis) {
  return points.flatMap((point, i) =>
    i > 0 && +point.time - +points[i - 1].time > stepMillis
      ? [{ time: point.time, value: null, sigma: null, reading: null, truth: null }, point]
      : [point],
  );
}

/** Leaves out wild readings and the wide bands of the first steps, which would flatten the rest. @param {Point[]} points */
function valuesToShow(points) {
  const known = points.filter((point) => point.value != null);
  const reach = WILD_SIGMAS * (d3.quantile(known, 0.8, (point) => point.sigma) ?? Number.POSITIVE_INFINITY);
  const near = known.flatMap((point) =>
    [point.reading, edge(point, -1), edge(point, 1)].filter(
      (value) => Math.abs((value ?? 0) - edge(point, 0)) <= reach,
    ),
  );
  return [...near, ...points.flatMap((point) => [point.value, point.truth])].filter((value) => value != null);
}

/** @param {Point} point @param {number} side */
function edge(point, side) {
  return (point.value ?? 0) + side * BAND_SIGMAS * (point.sigma ?? 0);
}

/** @param {Date | d3.NumberValue} tick */
function tickText(tick) {
  const time = new Date(+tick);
  if (time.getUTCSeconds() > 0) return d3.utcFormat("%H:%M:%S")(time);
  return d3.utcFormat(d3.utcDay(time) < time ? "%H:%M" : "%-d %b")(time);
}

/** @param {Point} point @param {Unit} unit */
function estimateText({ value, sigma }, { name, digits }) {
  if (value == null) return "no value";
  return `${fixed(value, digits)}${sigma == null ? "" : ` ± ${fixed(BAND_SIGMAS * sigma, digits)}`} ${name}`;
}

/** @param {Point} point @param {Unit} unit */
function describe(point, unit) {
  const lines = [instant(point.time.toISOString()), `Estimate ${estimateText(point, unit)}`];
  if (point.reading != null) lines.push(`Reading ${fixed(point.reading, unit.digits)}`);
  if (point.truth != null) lines.push(`Truth ${fixed(point.truth, unit.digits)}`);
  return lines.join("\n");
}
