// Each bus's voltage, by phase where there are phases, against its distance from the source.

import { addTooltip, drawAxes, marks, nearest, plotArea, showPhaseKeys, verticalScale } from "./chart.js";
import { BAND_SIGMAS, describeBus } from "./format.js";
import { basis, colour, limits, voltages } from "./model.js";
import { choose } from "./route.js";

/** @typedef {{bus: Bus, phase: string, pu: number}} Voltage */

/** A limit that is this much farther off than the nearest one would only flatten the curve. */
const LIMIT_REACH_PU = 0.015;
const MOST_DOTS = 600;

/** @type {Svg} */
const svg = d3.select("#profile");

/** @param {Grid} grid @param {Bus | undefined} chosen */
export function showProfile(grid, chosen) {
  const points = voltages(grid);
  const byBus = d3.group(points, (point) => point.bus);
  const upstream = (/** @type {Voltage} */ point) => upstreamOf(point, byBus);
  const crowded = points.length > MOST_DOTS;
  // Thousands of customers' services would hide the medium-voltage phases, so they lie behind them in grey.
  const mixed = crowded && d3.sum(points, ({ bus }) => Number(bus.nominalKv >= 1)) > points.length / 4;
  const phases = d3.sort(
    d3.groups(points, ({ bus, phase }) => (mixed && bus.nominalKv < 1 ? "" : phase)),
    ([phase]) => phase,
  );
  const bounds = nearLimits(points);
  const values = [...points.flatMap((point) => [edge(point, -1), edge(point, 1)]), ...bounds.map(({ limit }) => limit)];
  const columns = d3.max(grid.buses, (bus) => bus.column) || 1;
  const x = d3.scaleLinear([-0.5, columns + 0.5], plotArea(svg).across);
  const y = verticalScale(svg, values, 0.02);
  const place = (/** @type {Voltage} */ point, side = 0) => [x(point.bus.column), y(edge(point, side))];
  const radius = Math.max(1.2, Math.min(3.5, 28 / Math.sqrt(points.length)));
  /** @param {string} name @param {(from: Voltage, to: Voltage) => string} shape */
  const drawSpans = (name, shape) =>
    marks(svg, name, "path", phases)
      .attr("data-phase", ([phase]) => phase)
      .attr("d", ([, all]) => all.map((point) => shape(upstream(point) ?? point, point)).join(""));

  drawAxes(svg, d3.axisBottom(x).ticks(Math.min(columns, 6), "d"), y, x.range());
  showPhaseKeys(
    "#profile-panel",
    phases.map(([phase]) => phase),
  );
  drawSpans("band", (a, b) => `M${place(a, 1)}L${place(b, 1)}L${place(b, -1)}L${place(a, -1)}z`);
  marks(svg, "limit", "path", bounds).attr(
    "d",
    ({ from, to, limit }) => `M${x(from - 0.5)},${y(limit)}H${x(to + 0.5)}`,
  );
  drawSpans("link", (a, b) => `M${place(a)}L${place(b)}`);
  marks(svg, "bus", "circle", crowded ? [] : points)
    .attr("class", ({ bus }) => `bus ${basis(bus)}`)
    .attr("data-phase", ({ phase }) => phase)
    .attr("transform", (point) => `translate(${place(point)})`)
    .attr("r", radius)
    .attr("stroke-width", radius / 2.4)
    .style("color", ({ bus, phase }) => (phase ? "var(--phase)" : colour(bus)));
  const ends = (chosen && byBus.get(chosen)) ?? [];
  marks(svg, "estimate", "path", ends)
    .attr("data-phase", ({ phase }) => phase)
    .attr(
      "d",
      (end) =>
        `M${pathToSource(end, upstream)
          .map((point) => place(point))
          .join("L")}`,
    );
  marks(svg, "chosen", "circle", ends)
    .attr("transform", (point) => `translate(${place(point)})`)
    .attr("r", radius + 3.5);

  addTooltip(svg, (pointerX, pointerY) => {
    const point = nearest(points, place, pointerX, pointerY);
    return point && describeBus(point.bus);
  });
  svg.on("click", (event) => {
    const point = nearest(points, place, ...d3.pointer(event));
    if (point) choose({ bus: point.bus.id });
  });
}

/**
 * The voltage that feeds this one: the same phase's, or behind a single-phase transformer the only one there is.
 * @param {Voltage} point @param {Map<Bus, Voltage[]>} byBus
 */
function upstreamOf({ bus, phase }, byBus) {
  const feeding = bus.upstream?.auxiliary ? bus.upstream.upstream : bus.upstream;
  const there = (feeding && byBus.get(feeding)) ?? [];
  return there.length === 1 ? there[0] : there.find((other) => other.phase === phase);
}

/** The band's lower (-1) or upper (1) edge, or the voltage itself (0). @param {Voltage} point @param {number} side */
function edge({ bus, phase, pu }, side) {
  const state = phase ? bus.phases.find((node) => node.phase === phase) : bus.state;
  return pu + side * BAND_SIGMAS * (state?.vmSigmaPu ?? 0);
}

/** Each distinct limit, with the columns that it spans. @param {Voltage[]} points */
function nearLimits(points) {
  const [lowest = 1, highest = 1] = d3.extent(points, (point) => point.pu);
  const all = points.flatMap(({ bus }) => limits(bus).map((limit) => ({ limit, column: bus.column })));
  const distance = (/** @type {number} */ limit) => Math.max(0, lowest - limit, limit - highest);
  const reach = (d3.min(all, ({ limit }) => distance(limit)) ?? 0) + LIMIT_REACH_PU;
  return d3
    .groups(all, ({ limit }) => limit)
    .filter(([limit]) => distance(limit) <= reach)
    .map(([limit, places]) => {
      const [from = 0, to = 0] = d3.extent(places, ({ column }) => column);
      return { limit, from, to };
    });
}

/** @param {Voltage} end @param {(point: Voltage) => Voltage | undefined} upstream */
function pathToSource(end, upstream) {
  const path = [end];
  for (let point = upstream(end); point; point = upstream(point)) path.push(point);
  return path;
}
