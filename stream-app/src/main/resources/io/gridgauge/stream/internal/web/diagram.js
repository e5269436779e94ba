// The network, as a one-line diagram or on a map. Zooming spreads the buses out, and detail appears as there is room.

import { addTooltip, marks, nearest } from "./chart.js";
import { describeBranch, describeBus, fixed, volts } from "./format.js";
import { mapPlaces } from "./geography.js";
import { basis, colour, isLikely } from "./model.js";
import { choose } from "./route.js";
import { Viewport } from "./viewport.js";

const LABELLED_CELL = 32;
const MOST_BUSES_DRAWN = 1200;
const MOST_BUSES_LABELLED = 100;

/** @type {Svg} */
const svg = d3.select("#diagram");
const viewport = new Viewport(svg, draw);
/** @type {Grid} */
let grid = { buses: [], branches: [], busById: new Map(), branchById: new Map() };
/** @type {Chosen} */
let chosen = {};
/** @type {{oneLine: Point[], map?: Point[]}} By bus index. */
let layouts = { oneLine: [] };
let mapWanted = true;
/** @type {Map<Bus, Point>} */
let cells = new Map();

svg.on("click", (event) => {
  const { bus, branch } = elementAt(...d3.pointer(event));
  if (bus || branch) choose({ bus: bus?.id, branch: branch?.id });
});
addTooltip(svg, (x, y) => {
  const { bus, branch } = elementAt(x, y);
  return bus ? describeBus(bus) : branch && describeBranch(branch);
});
d3.select("#zoom-in").on("click", () => viewport.zoomBy(2));
d3.select("#zoom-out").on("click", () => viewport.zoomBy(0.5));
d3.select("#zoom-fit").on("click", () => viewport.fit());
d3.selectAll("#layouts button").on("click", function () {
  mapWanted = d3.select(this).property("value") === "map";
  layOut();
  viewport.fit();
});

/** Starts on another network, with all of it in view. @param {Network} network @param {Grid} newGrid */
export function resetDiagram(network, newGrid) {
  layouts = { oneLine: network.nodes.map(({ column, row }) => [column, row]), map: mapPlaces(network) };
  grid = newGrid;
  chosen = {};
  layOut();
  viewport.fit();
}

/** @param {Grid} newGrid @param {Chosen} newChosen */
export function showDiagram(newGrid, newChosen) {
  const anchor = (/** @type {Chosen} */ { bus, branch }) => branch?.far ?? bus;
  const [before, now] = [anchor(chosen), anchor(newChosen)];
  grid = newGrid;
  chosen = newChosen;
  layOut();
  if (now && now.id !== before?.id && !viewport.shows([place(now)], 0)) zoomTo(now);
  else draw();
}

/** Centres a bus, near enough to read its label. @param {Bus} bus */
export function zoomTo(bus) {
  viewport.centre(cellOf(bus), LABELLED_CELL + 4);
}

function isMap() {
  return mapWanted && layouts.map !== undefined;
}

function layOut() {
  const places = (mapWanted && layouts.map) || layouts.oneLine;
  cells = new Map(grid.buses.map((bus, index) => [bus, places[index]]));
  viewport.measure(places, isMap());
  d3.select("#layouts").property("hidden", !layouts.map);
  d3.select("#layouts [value=map]").attr("aria-pressed", isMap());
  d3.select("#layouts [value=one-line]").attr("aria-pressed", !isMap());
}

/** @param {Bus} bus @returns {Point} */
function cellOf(bus) {
  return cells.get(bus) ?? [0, 0];
}

/** @param {Bus} bus */
function place(bus) {
  return viewport.place(cellOf(bus));
}

/** The bus or branch that is nearest to a pixel. @param {number} x @param {number} y @returns {Chosen} */
function elementAt(x, y) {
  /** @type {Chosen[]} */
  const elements = [
    ...grid.buses.filter((bus) => !bus.auxiliary).map((bus) => ({ bus })),
    ...grid.branches.map((branch) => ({ branch })),
  ];
  return nearest(elements, ({ bus, branch }) => (bus ? place(bus) : branch ? middle(branch) : []), x, y, 24) ?? {};
}

function draw() {
  const cell = { x: viewport.x.cell, y: viewport.y.cell };
  const buses = grid.buses.filter((bus) => !bus.auxiliary && viewport.shows([place(bus)], 20));
  const branches = grid.branches.filter((branch) => viewport.shows([place(branch.near), place(branch.far)]));
  const side = Math.min(cell.x, cell.y);
  // A map's buses lie unevenly, so their number says more of the room than the size of a cell does.
  const roomy = isMap() ? buses.length <= MOST_BUSES_LABELLED : side >= LABELLED_CELL;
  const radius = Math.max(roomy ? 2.5 : 1.3, isMap() ? Math.min(5, 0.16 * side) : Math.min(6.5, 0.27 * side));
  drawBranches(branches, radius);
  drawDevices(cell.x >= LABELLED_CELL ? branches.filter((branch) => branch.kind !== "line") : []);
  drawBuses(buses.length > MOST_BUSES_DRAWN ? buses.filter((bus) => bus.source) : buses, radius);
  drawLabels(roomy ? buses : [], radius, cell);
  drawFlags(buses, branches, radius);
}

/** A branch's width shows its share of the largest flow. @param {Branch[]} branches @param {number} radius */
function drawBranches(branches, radius) {
  const flow = (/** @type {Branch} */ branch) => Math.abs(branch.state?.pFromMw ?? 0);
  const width = d3.scaleSqrt([0, d3.max(grid.branches, flow) || 1], [1, Math.max(3, 0.8 * radius)]);
  const strokes = branches.map((branch) => {
    const open = branch.state?.closed === false;
    const lost = !open && (branch.far.outage || branch.near.outage);
    // Where buses are too small to see, their violations show on the branches.
    const alarming = branch.overloaded || (radius < 2 && isViolated(branch.far));
    const kind = open ? "open" : lost || alarming ? "alarming" : "";
    const pixels = lost ? 2 : Math.round(2 * width(flow(branch))) / 2 + (branch.overloaded ? 1.5 : 0);
    return { branch, kind, lost, pixels, colour: colour(branch.far) };
  });
  const alike = d3.groups(strokes, ({ kind, pixels, colour }) => `${kind} ${pixels} ${colour}`).map(([, all]) => all);
  const lost = strokes.filter((stroke) => stroke.lost);
  marks(svg, "outage-area", "path", [lost]).attr("d", lost.map(({ branch }) => course(branch)).join(""));
  marks(
    svg,
    "finding along",
    "path",
    branches.filter((branch) => branch.finding && isLong(branch)),
  ).attr("d", course);
  marks(svg, "chosen-branch", "path", chosen.branch ? [chosen.branch] : []).attr("d", course);
  marks(svg, "branch", "path", alike)
    .attr("class", ([{ kind }]) => `branch ${kind}`)
    .attr("d", (all) => all.map(({ branch }) => course(branch)).join(""))
    .attr("stroke-width", ([{ pixels }]) => pixels)
    .style("color", ([{ colour }]) => colour);
}

/** In the one-line diagram a branch runs square, and a tie bows to keep clear of the buses between its ends. @param {Branch} branch */
function course(branch) {
  const [from, to] = [place(branch.near), place(branch.far)];
  if (isMap()) return `M${from}L${to}`;
  return branch.tie ? `M${from}Q${bow(branch, 2)} ${to}` : `M${from}V${to[1]}H${to[0]}`;
}

/** The point so many bulges off the middle of a branch's chord. @param {Branch} branch @param {number} bulges */
function bow(branch, bulges) {
  const [[x1, y1], [x2, y2]] = [place(branch.near), place(branch.far)];
  const share = bulges * Math.min(0.18, 36 / Math.hypot(x2 - x1, y2 - y1));
  return [(x1 + x2) / 2 - share * (y2 - y1), (y1 + y2) / 2 + share * (x2 - x1)];
}

/** Whether a mark along it would be seen. @param {Branch} branch */
function isLong(branch) {
  const [[x1, y1], [x2, y2]] = [place(branch.near), place(branch.far)];
  return Math.hypot(x2 - x1, y2 - y1) >= LABELLED_CELL;
}

/** @param {Branch} branch */
function middle(branch) {
  if (isMap() || branch.tie) return bow(branch, isMap() ? 0 : 1);
  return [(place(branch.near)[0] + place(branch.far)[0]) / 2, place(branch.far)[1]];
}

/** @param {Branch[]} devices */
function drawDevices(devices) {
  const size = isMap() ? 0.65 : 1;
  marks(svg, "device", "path", devices)
    .classed("closed", (branch) => branch.kind === "switch" && branch.state?.closed === true)
    .attr("transform", (branch) => `translate(${middle(branch)}) scale(${size})`)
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
  const letters = isMap() ? 18 : Math.floor(cell.x / 7) - 1;
  const named = isMap() ? apart(buses, ({ name }) => [7 * Math.min(letters, name.length) + 4, 16]) : buses;
  const lines = named.map((bus) => ({
    bus,
    part: "id",
    dy: -radius - 7,
    text: bus.name.length > letters ? `…${bus.name.slice(1 - letters)}` : bus.name,
  }));
  if (!isMap() && cell.x >= 36 && cell.y >= 52) {
    const value = (/** @type {Bus} */ bus) => (cell.x >= 60 && volts(bus.voltage, bus)) || fixed(bus.voltage, 3);
    const live = buses.filter((bus) => bus.voltage != null);
    lines.push(...live.map((bus) => ({ bus, part: "value", dy: radius + 16, text: value(bus) })));
  }
  marks(svg, "label", "text", lines)
    .attr("class", (line) => `label ${line.part}`)
    .attr("transform", (line) => at(line.bus))
    .attr("y", (line) => line.dy)
    .text((line) => line.text);
}

/** As many of the buses, earlier ones first, as have room for a box of that size. @param {Bus[]} buses @param {(bus: Bus) => Point} sizeOf */
function apart(buses, sizeOf) {
  /** @type {{bus: Bus, centre: Point, size: Point}[]} */
  const boxes = [];
  for (const bus of buses) {
    const [centre, size] = [place(bus), sizeOf(bus)];
    const overlaps = (/** @type {(typeof boxes)[0]} */ box) =>
      [0, 1].every((axis) => 2 * Math.abs(box.centre[axis] - centre[axis]) < box.size[axis] + size[axis]);
    if (!boxes.some(overlaps)) boxes.push({ bus, centre, size });
  }
  return boxes.map(({ bus }) => bus);
}

/**
 * Flags keep a least size, so that they stand out however many buses there are, and thin out so as not to hide them.
 * @param {Bus[]} buses @param {Branch[]} branches @param {number} radius
 */
function drawFlags(buses, branches, radius) {
  const size = Math.max(3, 0.8 * radius);
  const violated = d3.sort(
    buses.filter((bus) => bus.violation),
    (bus) => !isViolated(bus),
  );
  marks(
    svg,
    "violations",
    "path",
    apart(violated, () => (radius < 2 ? [40, 40] : [16, 16])),
  )
    .attr("class", (bus) => `flag ${isViolated(bus) ? "violated" : "possible"}`)
    .attr("transform", (bus) => {
      const turn = bus.violation?.kind === "overvoltage" ? 180 : 0;
      return `${at(bus)} translate(${-radius - 1.6 * size},${-radius - 0.4 * size}) rotate(${turn})`;
    })
    .attr("d", `M${-size},${-0.8 * size}H${size}L0,${0.8 * size}z`);
  marks(
    svg,
    "flag suspect",
    "path",
    buses.filter((bus) => bus.suspect),
  )
    .attr("transform", (bus) => `${at(bus)} rotate(45)`)
    .attr("d", square(radius + 3));
  marks(
    svg,
    "flag overload",
    "path",
    branches.filter((branch) => branch.overloaded && radius < 2),
  )
    .attr("transform", (branch) => `translate(${middle(branch)})`)
    .attr("d", circle(9));
  const found = [
    ...buses.filter((bus) => bus.finding).map(place),
    ...branches.filter((b) => b.finding && !isLong(b)).map(middle),
  ];
  marks(svg, "flag finding", "path", found)
    .attr("transform", (point) => `translate(${point})`)
    .attr("d", square(Math.max(7, radius + 3)));
  marks(svg, "chosen", "path", chosen.bus ? [chosen.bus] : [])
    .attr("transform", at)
    .attr("d", circle(radius + 4.5));
}

/** @param {Bus} bus */
function isViolated({ violation }) {
  return violation !== undefined && isLikely(violation);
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
