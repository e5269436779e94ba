// The list of feeders, worst first.

import { CONDITIONS, count, duration, fixed, list, sentence } from "./format.js";
import { linkTo } from "./route.js";
import { showRows } from "./rows.js";

/** @param {Listing} listing @param {Rejections | null} unassigned the rejections that name no registered feeder */
export function showFleet({ counts, feeders, matching, selected, unassignedRejections }, unassigned) {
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
  // An outage shows in the browser's tab, whichever feeder is open.
  document.title = list(Boolean(counts.outage) && count(counts.outage ?? 0, "outage"), selected?.id, "gridgauge");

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
  showRows(
    "#unassigned",
    (unassigned?.reasons.slice(0, 1) ?? []).map(({ reason, detail }) => ({
      key: reason,
      link: "api/v1/rejections",
      name: "No feeder",
      level: "caution",
      state: `${fixed(unassignedRejections, 0)} rejected`,
      note: sentence(detail),
    })),
  );
}

/** @param {FeederSummary} feeder */
function noteOn({ headline, condition, ageSeconds, dataAgeSeconds, rejections, findings }) {
  if (headline?.outageBuses) return `${count(headline.outageBuses, "bus", "buses")} without supply`;
  if (condition === "rejecting") return count(rejections, "rejection");
  if (!headline) return "No estimate yet";
  if (condition === "stale") return `No estimate for ${duration(ageSeconds ?? 0)}`;
  if (condition === "delayed") return `Newest readings ${duration(dataAgeSeconds ?? 0)} old`;
  return list(
    `${fixed(headline.lowestPu, 3)} – ${fixed(headline.highestPu, 3)} p.u.`,
    headline.violations > 0 && count(headline.violations, "violation"),
    rejections > 0 && `${fixed(rejections, 0)} rejected`,
    findings > 0 && count(findings, "finding"),
    headline.suspects > 0 && count(headline.suspects, "suspect"),
  );
}
