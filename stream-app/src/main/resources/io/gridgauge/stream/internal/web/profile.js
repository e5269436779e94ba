// Each bus's voltage against its distance from the source, joined as the feeder branches.

import { addTooltip, drawAxes, marks, nearest, plotArea, verticalScale } from "./chart.js";
import { BAND_SIGMAS, describeBus } from "./format.js";
import { basis, colour, limits } from "./model.js";
import { chooseBus } from "./route.js";

/** A limit that is this much farther off than the nearest one would only flatten the curve. */
const LIMIT_REACH_PU = 0.015;

/** @type {Svg} */
const svg = d3.select("#profile");

/** @param {Grid} grid @param {Bus | undefined} chosen */
export function showProfile(grid, chosen) {
  const buses = grid.buses.filter((bus) => bus.voltage != null);
  const spans = buses.map((bus) => [bus.upstream?.voltage == null ? bus : bus.upstream, bus]);
  const bounds = nearLimits(buses);
  const values = [...buses.flatMap((bus) => [edge(bus, -1), edge(bus, 1)]), ...bounds.map((bound) => bound.limit)];
  const columns = d3.max(grid.buses, (bus) => bus.column) || 1;
  const x = d3.scaleLinear([-0.5, columns + 0.5], plotArea(svg).across);
  const y = verticalScale(svg, values, 0.02);
  const place = (/** @type {Bus} */ bus, side = 0) => [x(bus.column), y(edge(bus, side))];
  const radius = Math.max(1.2, Math.min(3.5, 28 / Math.sqrt(buses.length)));

  drawAxes(svg, d3.axisBottom(x).ticks(Math.min(columns, 8), "d"), y);
  marks(svg, "band", "path", [spans]).attr(
    "d",
    spans.map(([a, b]) => `M${place(a, 1)}L${place(b, 1)}L${place(b, -1)}L${place(a, -1)}z`).join(""),
  );
  marks(svg, "limit", "path", bounds).attr(
    "d",
    ({ from, to, limit }) => `M${x(from - 0.5)},${y(limit)}H${x(to + 0.5)}`,
  );
  marks(svg, "link", "path", [spans]).attr("d", spans.map(([a, b]) => `M${place(a)}L${place(b)}`).join(""));
  marks(svg, "bus", "circle", buses)
    .attr("class", (bus) => `bus ${basis(bus)}`)
    .attr("transform", (bus) => `translate(${place(bus)})`)
    .attr("r", radius)
    .attr("stroke-width", radius / 2.4)
    .style("color", colour);
  const path = pathToSource(chosen);
  marks(svg, "estimate", "path", path.slice(0, 1)).attr("d", `M${path.map((bus) => place(bus)).join("L")}`);
  marks(svg, "chosen", "circle", path.slice(0, 1))
    .attr("transform", (bus) => `translate(${place(bus)})`)
    .attr("r", radius + 3.5);

  addTooltip(svg, (pointerX, pointerY) => {
    const bus = nearest(buses, place, pointerX, pointerY);
    return bus && describeBus(bus);
  });
  svg.on("click", (event) => {
    const bus = nearest(buses, place, ...d3.pointer(event));
    if (bus) chooseBus(bus.id);
  });
}

/** The band's lower (-1) or upper (1) edge, or the voltage itself (0). @param {Bus} bus @param {number} side */
function edge(bus, side) {
  return (bus.voltage ?? 0) + side * BAND_SIGMAS * (bus.state?.vmSigmaPu ?? 0);
}

/** Each distinct limit, with the columns that it spans. @param {Bus[]} buses */
function nearLimits(buses) {
  const [lowest = 1, highest = 1] = d3.extent(buses, (bus) => bus.voltage);
  const all = buses.flatMap((bus) => limits(bus).map((limit) => ({ limit, column: bus.column })));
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

/** @param {Bus | undefined} start */
function pathToSource(start) {
  const path = [];
  for (let bus = start; bus; bus = bus.upstream) {
    if (bus.voltage != null) path.push(bus);
    else if (!bus.auxiliary) break;
  }
  return path;
}
