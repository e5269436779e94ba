// The one-line diagram. Zooming spreads the buses out, and detail appears as there is room for it.

import { addTooltip, marks, nearest } from "./chart.js";
import { describeBranch, describeBus, fixed } from "./format.js";
import { basis, colour, isLikely } from "./model.js";
import { chooseBus } from "./route.js";
import { Viewport } from "./viewport.js";

const LABELLED_CELL = 32;

/** @type {Svg} */
const svg = d3.select("#diagram");
const viewport = new Viewport(svg, draw);
/** @type {Grid} */
let grid = { buses: [], branches: [], busById: new Map() };
/** @type {Bus | undefined} */
let chosenBus;

svg.on("click", (event) => {
  const bus = busAt(...d3.pointer(event));
  if (bus) chooseBus(bus.id);
});
addTooltip(svg, (x, y) => {
  const bus = busAt(x, y, 12);
  const branch = bus ? undefined : nearest(grid.branches, middle, x, y);
  return bus ? describeBus(bus) : branch && describeBranch(branch);
});
d3.select("#zoom-in").on("click", () => viewport.zoomBy(2));
d3.select("#zoom-out").on("click", () => viewport.zoomBy(0.5));
d3.select("#zoom-fit").on("click", fitDiagram);

/** @param {Grid} newGrid @param {Bus | undefined} bus */
export function showDiagram(newGrid, bus) {
  const moved = bus && bus.id !== chosenBus?.id;
  grid = newGrid;
  chosenBus = bus;
  viewport.measure(grid.buses);
  if (moved && !viewport.shows([bus], 0)) zoomTo(bus);
  else draw();
}

export function fitDiagram() {
  viewport.fit();
}

/** Centres a bus, near enough to read its label. @param {Bus} bus */
export function zoomTo(bus) {
  viewport.centre(bus, LABELLED_CELL + 4);
}

/** @param {Bus} bus */
function place(bus) {
  return viewport.place(bus);
}

/** @param {number} x @param {number} y @param {number} [reach] */
function busAt(x, y, reach) {
  const published = grid.buses.filter((bus) => !bus.auxiliary);
  return nearest(published, place, x, y, reach);
}

function draw() {
  const cell = { x: viewport.x.cell, y: viewport.y.cell };
  const radius = Math.max(1.3, Math.min(6.5, 0.27 * Math.min(cell.x, cell.y)));
  const buses = grid.buses.filter((bus) => !bus.auxiliary && viewport.shows([bus]));
  const branches = grid.branches.filter((branch) => viewport.shows([branch.near, branch.far]));
  drawBranches(branches, radius);
  drawDevices(cell.x >= LABELLED_CELL ? branches.filter((branch) => branch.kind !== "line") : []);
  drawBuses(buses, radius);
  drawLabels(Math.min(cell.x, cell.y) >= LABELLED_CELL ? buses : [], radius, cell);
  drawFlags(buses, radius);
}

/** A branch's width shows its share of the largest flow. @param {Branch[]} branches @param {number} radius */
function drawBranches(branches, radius) {
  const flow = (/** @type {Branch} */ branch) => Math.abs(branch.state?.pFromMw ?? 0);
  const width = d3.scaleSqrt([0, d3.max(grid.branches, flow) || 1], [1, Math.max(2.5, 0.8 * radius)]);
  marks(svg, "branch", "path", branches)
    .classed("open", (branch) => branch.state?.closed === false)
    .classed("overloaded", (branch) => branch.overloaded)
    .attr("d", course)
    .attr("stroke-width", (branch) => width(flow(branch)) + (branch.overloaded ? 1.5 : 0))
    .style("color", (branch) => colour(branch.far));
}

/** A branch of the tree runs square; a tie bows, to keep clear of the buses between its ends. @param {Branch} branch */
function course(branch) {
  const [from, to] = [place(branch.near), place(branch.far)];
  return branch.tie ? `M${from}Q${bow(branch, 2)} ${to}` : `M${from}V${to[1]}H${to[0]}`;
}

/** The point so many bulges off the middle of a tie's chord. @param {Branch} branch @param {number} bulges */
function bow(branch, bulges) {
  const [[x1, y1], [x2, y2]] = [place(branch.near), place(branch.far)];
  const share = bulges * Math.min(0.18, 36 / Math.hypot(x2 - x1, y2 - y1));
  return [(x1 + x2) / 2 - share * (y2 - y1), (y1 + y2) / 2 + share * (x2 - x1)];
}

/** @param {Branch} branch */
function middle(branch) {
  return branch.tie ? bow(branch, 1) : [(place(branch.near)[0] + place(branch.far)[0]) / 2, place(branch.far)[1]];
}

/** @param {Branch[]} devices */
function drawDevices(devices) {
  marks(svg, "device", "path", devices)
    .classed("closed", (branch) => branch.kind === "switch" && branch.state?.closed === true)
    .attr("transform", (branch) => `translate(${middle(branch)})`)
    .attr("d", (branch) => (branch.kind === "switch" ? square(4) : circle(6, -3.5) + circle(6, 3.5)));
}

/** @param {Bus[]} buses @param {number} radius */
function drawBuses(buses, radius) {
  const cross = `M${-radius},${-radius}L${radius},${radius}M${-radius},${radius}L${radius},${-radius}`;
  const bar = Math.max(7, 1.4 * radius);
  const source = `M-5,${-bar}h10v${2 * bar}h-10z`;
  marks(svg, "bus", "path", buses)
    .attr("class", (bus) => `bus ${basis(bus)}`)
    .attr("data-bus", (bus) => bus.id)
    .attr("transform", at)
    .attr("d", (bus) => (basis(bus) === "dead" ? cross : bus.source ? source : circle(radius)))
    .attr("stroke-width", Math.max(0.8, radius / 3))
    .style("color", colour);
}

/** @param {Bus[]} buses @param {number} radius @param {{x: number, y: number}} cell */
function drawLabels(buses, radius, cell) {
  const letters = Math.floor(cell.x / 7) - 1;
  const lines = buses.map((bus) => ({
    bus,
    name: "id",
    dy: -radius - 7,
    text: bus.id.length > letters ? `…${bus.id.slice(1 - letters)}` : bus.id,
  }));
  if (cell.x >= 36 && cell.y >= 52) {
    const live = buses.filter((bus) => bus.voltage != null);
    lines.push(...live.map((bus) => ({ bus, name: "value", dy: radius + 16, text: fixed(bus.voltage, 3) })));
  }
  marks(svg, "label", "text", lines)
    .attr("class", (line) => `label ${line.name}`)
    .attr("transform", (line) => at(line.bus))
    .attr("y", (line) => line.dy)
    .text((line) => line.text);
}

/** Flags keep a least size, so that they stand out however many buses there are. @param {Bus[]} buses @param {number} radius */
function drawFlags(buses, radius) {
  const size = Math.max(2.5, 0.8 * radius);
  const violated = buses.flatMap((bus) => (bus.violation ? [{ bus, violation: bus.violation }] : []));
  marks(svg, "violations", "path", violated)
    .attr("class", ({ violation }) => `flag ${isLikely(violation) ? "violated" : "possible"}`)
    .attr("transform", ({ bus, violation }) => {
      const turn = violation.kind === "OVERVOLTAGE" ? 180 : 0;
      return `${at(bus)} translate(${-radius - 1.6 * size},${-radius - 0.4 * size}) rotate(${turn})`;
    })
    .attr("d", `M${-size},${-0.8 * size}H${size}L0,${0.8 * size}z`);
  const suspects = buses.filter((bus) => bus.suspect);
  marks(svg, "flag suspect", "path", suspects)
    .attr("transform", (bus) => `${at(bus)} rotate(45)`)
    .attr("d", square(radius + 3));
  marks(svg, "chosen", "path", chosenBus ? [chosenBus] : [])
    .attr("transform", at)
    .attr("d", circle(radius + 4.5));
}

/** @param {Bus} bus */
function at(bus) {
  return `translate(${place(bus)})`;
}

/** @param {number} r */
function circle(r, x = 0) {
  return `M${x - r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
}

/** @param {number} half */
function square(half) {
  return `M${-half},${-half}H${half}V${half}H${-half}z`;
}
