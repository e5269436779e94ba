// A feeder's title line and headline figures.

import { CONDITIONS, count, duration, fixed, instant, power } from "./format.js";
import { isLikely } from "./model.js";

/** @param {FeederSummary} feeder @param {Estimate | null} estimate */
export function showSummary(feeder, estimate) {
  const { word, level } = CONDITIONS[feeder.condition];
  document.title = `${feeder.id} · gridgauge`;
  d3.select("#name").text(feeder.id);
  d3.select("#condition").attr("data-level", level).text(word);
  d3.select("#about").text(
    `${count(feeder.buses, "bus", "buses")} · ${feeder.method} · steps of ${duration(feeder.stepSeconds)}`,
  );
  d3.select("#time").text(feeder.headline ? instant(feeder.headline.time) : "");
  d3.select("#age").text(
    feeder.ageSeconds == null ? "Waiting for its first step to close" : `published ${duration(feeder.ageSeconds)} ago`,
  );

  const violated = new Set(estimate?.violations.filter(isLikely).map((violation) => violation.kind));
  const tiles = d3
    .select("#figures")
    .selectAll("div")
    .data(figures(feeder.headline ?? {}, violated))
    .join((enter) => {
      const tile = enter.append("div").attr("class", "panel");
      tile.append("dt");
      tile.append("dd");
      return tile;
    })
    .attr("data-level", ({ alarm }) => (alarm ? "alarm" : "normal"));
  tiles.select("dt").text(({ name }) => name);
  tiles
    .select("dd")
    .text(({ shown }) => shown[0])
    .append("small")
    .text(({ shown }) => shown[1]);
}

/** @param {Partial<Headline>} headline @param {Set<Violation["kind"]>} violated */
function figures({ lowestPu, highestPu, loadingPercent, loadMw, lossMw, dataAvailable }, violated) {
  return [
    { name: "Lowest voltage", shown: [fixed(lowestPu, 3), "p.u."], alarm: violated.has("UNDERVOLTAGE") },
    { name: "Highest voltage", shown: [fixed(highestPu, 3), "p.u."], alarm: violated.has("OVERVOLTAGE") },
    {
      name: "Highest loading",
      shown: [fixed(loadingPercent, 0), loadingPercent == null && lowestPu != null ? "no ratings" : "%"],
      alarm: violated.has("OVERLOAD"),
    },
    { name: "Load", shown: power(loadMw, "W") },
    { name: "Losses", shown: power(lossMw, "W") },
    { name: "Data available", shown: [fixed(dataAvailable && 100 * dataAvailable, 0), "%"] },
  ];
}
