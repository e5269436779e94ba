// A feeder's title line, its headline figures and, folded away, how its newest step was solved.

import {
  branchTitle,
  busTitle,
  CONDITIONS,
  count,
  duration,
  fixed,
  instant,
  list,
  power,
  significant,
  volts,
  words,
} from "./format.js";
import { isLikely, isUnbalanced, voltages } from "./model.js";

/** @typedef {{name: string, value: string, unit: string, note: string, level?: Level | false}} Figure */

/** @param {FeederState} state */
export function showSummary(state) {
  const { feeder, estimate } = state;
  const { word, level } = CONDITIONS[feeder.condition];
  d3.select("#name").text(feeder.id);
  d3.select("#condition").attr("data-level", level).text(word);
  d3.select("#about").text(
    list(
      count(feeder.buses, "bus", "buses"),
      feeder.multiPhase && "by phase",
      `steps of ${duration(feeder.stepSeconds)}`,
    ),
  );
  d3.select("#time").text(feeder.headline ? instant(feeder.headline.time) : "");
  d3.select("#age").text(
    feeder.ageSeconds == null ? "Waiting for its first step to close" : `published ${duration(feeder.ageSeconds)} ago`,
  );
  d3.select("#solver p").text(
    [`Method: ${feeder.method}`, ...(estimate ? describeSolve(estimate.solver) : [])].join("\n"),
  );

  const tiles = d3
    .select("#figures")
    .selectAll("div")
    .data([...gridFigures(state), ...(feeder.multiPhase ? phaseFigures(state.grid) : []), dataFigure(feeder)])
    .join((enter) => {
      const tile = enter.append("div").attr("class", "panel");
      tile.append("dt");
      tile.append("dd").attr("class", "value");
      tile.append("dd").attr("class", "note");
      return tile;
    })
    .attr("data-level", (figure) => figure.level || "normal");
  tiles.select("dt").text(({ name }) => name);
  tiles
    .select(".value")
    .text(({ value }) => value)
    .append("small")
    .text(({ unit }) => unit);
  tiles
    .select(".note")
    .attr("title", ({ note }) => note)
    .text(({ note }) => note);
}

/** @param {FeederState} state @returns {Figure[]} */
function gridFigures({ feeder: { headline }, estimate, grid }) {
  const violated = new Set(estimate?.violations.filter(isLikely).map((violation) => violation.kind));
  const all = voltages(grid);
  const loaded = d3.greatest(grid.branches, ({ state }) => state?.loadingPercent ?? undefined);
  const [load, unit] = power(headline?.loadMw, "W");
  return [
    {
      name: "Lowest voltage",
      ...ofVoltage(d3.least(all, ({ pu }) => pu)),
      level: violated.has("undervoltage") && "alarm",
    },
    {
      name: "Highest voltage",
      ...ofVoltage(d3.greatest(all, ({ pu }) => pu)),
      level: violated.has("overvoltage") && "alarm",
    },
    {
      name: "Highest loading",
      value: fixed(loaded?.state?.loadingPercent, 0),
      unit: loaded ? "%" : "",
      note: loaded ? branchTitle(loaded) : all.length > 0 ? "The file has no ratings" : "",
      level: violated.has("overload") && "alarm",
    },
    { name: "Load", value: load, unit, note: `Losses ${power(headline?.lossMw, "W").join(" ")}` },
  ];
}

/** @param {{bus: Bus, phase: string, pu: number} | undefined} extreme */
function ofVoltage(extreme) {
  if (!extreme) return { value: "–", unit: "", note: "" };
  const { bus, phase, pu } = extreme;
  const note = phase ? `${busTitle(bus)}, phase ${phase}` : busTitle(bus);
  return { value: fixed(pu, 3), unit: list("p.u.", volts(pu, bus)), note };
}

/** @param {Grid} grid @returns {Figure[]} */
function phaseFigures(grid) {
  const bus = d3.greatest(grid.buses, ({ unbalance }) => unbalance ?? undefined);
  const branch = d3.greatest(grid.branches, ({ neutralAmperes }) => neutralAmperes ?? undefined);
  return [
    {
      name: "Voltage unbalance",
      value: fixed(bus?.unbalance, 2),
      unit: "%",
      note: bus ? busTitle(bus) : "",
      level: bus !== undefined && isUnbalanced(bus) && "caution",
    },
    {
      name: "Neutral current",
      value: fixed(branch?.neutralAmperes, 1),
      unit: "A",
      note: branch ? branchTitle(branch) : "",
    },
  ];
}

/** @param {FeederSummary} feeder @returns {Figure} */
function dataFigure({ headline, dataAgeSeconds: age, conditions }) {
  const note = headline ? `${fixed(100 * (headline.dataAvailable ?? 0), 0)}% of values read` : "";
  if (age == null) return { name: "Age of the data", value: "–", unit: headline ? "simulated" : "", note };
  const [value, unit] = duration(Math.abs(age)).split(" ");
  const level = conditions.includes("delayed") && "caution";
  return { name: "Age of the data", value, unit: age < 0 ? `${unit} ahead` : unit, note, level };
}

/** @param {SolverReport} solver */
function describeSolve({ status, warm, oracleCalls, atoms, acIterations, chiSquare, degreesOfFreedom }) {
  return [
    `${words(status)}, from a ${warm ? "warm" : "cold"} start`,
    count(acIterations, "AC iteration"),
    `Chi-square ${significant(chiSquare)} on ${count(degreesOfFreedom, "degree")} of freedom`,
    `${count(oracleCalls, "oracle call")}, ${count(atoms, "atom")}`,
  ];
}
