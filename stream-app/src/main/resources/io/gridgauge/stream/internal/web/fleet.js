// The list of feeders, worst first.

import { CONDITIONS, count, duration, fixed } from "./format.js";
import { linkTo } from "./route.js";
import { showRows } from "./rows.js";

/** @param {Listing} listing */
export function showFleet({ counts, feeders, matching, selected }) {
  const totals = Object.entries(CONDITIONS)
    .map(([condition, look]) => ({ ...look, total: counts[/** @type {Condition} */ (condition)] ?? 0 }))
    .filter(({ total }) => total > 0);
  d3.select("#counts")
    .selectAll("span")
    .data(totals)
    .join("span")
    .attr("class", "condition")
    .attr("data-level", ({ level }) => level)
    .text(({ word, total }) => `${word} ${fixed(total, 0)}`);

  showRows(
    "#fleet",
    feeders.map((feeder) => ({
      key: feeder.id,
      link: linkTo(feeder.id),
      name: feeder.id,
      level: CONDITIONS[feeder.condition].level,
      state: CONDITIONS[feeder.condition].word,
      note: noteOn(feeder),
      current: feeder.id === selected?.id,
    })),
  );

  const cut =
    matching > feeders.length ? `The worst ${feeders.length} of ${fixed(matching, 0)}; filter for others.` : "";
  d3.select("#fleet-note").text(matching === 0 && totals.length > 0 ? "No feeder matches the filter." : cut);
}

/** @param {FeederSummary} feeder */
function noteOn({ headline, condition, ageSeconds }) {
  if (!headline) return "No estimate yet";
  if (condition === "STALE") return `No estimate for ${duration(ageSeconds ?? 0)}`;
  const range = `${fixed(headline.lowestPu, 3)} – ${fixed(headline.highestPu, 3)} p.u.`;
  if (headline.violations > 0) return `${range} · ${count(headline.violations, "violation")}`;
  if (headline.deadBuses > 0) return `${range} · ${fixed(headline.deadBuses, 0)} dead`;
  return headline.suspects > 0 ? `${range} · ${count(headline.suspects, "suspect")}` : range;
}
