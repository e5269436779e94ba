// Polls the service, and says plainly when what is on screen may be out of date.

import { get, Unavailable } from "./api.js";
import { hideFeeder, showFeeder } from "./feeder.js";
import { showFleet } from "./fleet.js";
import { chosen, linkTo } from "./route.js";

const POLL_MILLIS = 1000;
const OUTDATED = "What you see may be out of date. Trying again…";

/** @type {Record<Unavailable["reason"] | "live" | "broken", {word: string, level: Level, banner?: string}>} */
const LINKS = {
  live: { word: "Live", level: "normal" },
  loading: { word: "Loading", level: "idle" },
  no_kafka: { word: "No Kafka", level: "alarm", banner: `gridgauge cannot read its Kafka topics. ${OUTDATED}` },
  unreachable: { word: "Offline", level: "alarm", banner: `This page has lost gridgauge. ${OUTDATED}` },
  broken: { word: "Error", level: "alarm", banner: `This page could not draw the newest data. ${OUTDATED}` },
};

let hurried = false;
let wake = () => {};

addEventListener("hashchange", hurry);
d3.select("#filter").on("input", hurry);
poll();

function hurry() {
  hurried = true;
  wake();
}

/** One refresh at a time, so that a slow answer cannot overwrite a later one. */
async function poll() {
  for (;;) {
    hurried = false;
    try {
      await refresh();
    } catch (error) {
      showLink(error instanceof Unavailable ? error.reason : "broken");
      if (!(error instanceof Unavailable)) reportError(error);
    }
    await new Promise((resolve) => {
      wake = () => resolve(undefined);
      setTimeout(wake, hurried ? 0 : POLL_MILLIS);
    });
  }
}

async function refresh() {
  const { feeder } = chosen();
  /** @type {Listing | null} */
  const listing = await get("feeders", { selected: feeder, filter: d3.select("#filter").property("value") });
  if (!listing) throw new Unavailable("unreachable");
  showFleet(listing, listing.unassignedRejections > 0 ? await get("rejections") : null);
  if (listing.selected) {
    await showFeeder(listing.selected);
  } else if (!chosen().feeder && listing.feeders.length > 0) {
    location.replace(linkTo(listing.feeders[0].id));
  } else {
    hideFeeder();
    const [title, text] = emptyState(listing, feeder);
    d3.select("#empty-title").text(title);
    d3.select("#empty-text").text(text);
  }
  d3.select("#empty").property("hidden", !d3.select("#feeder").property("hidden"));
  const unread = listing.unreadTopics.join(", ");
  const frozen = listing.selected?.conditions.includes("stale");
  showLink("live", frozen, unread && `gridgauge cannot read ${unread}, so this page is incomplete. Its log says why.`);
}

/** @param {Listing} listing @param {string} feeder */
function emptyState({ counts }, feeder) {
  if (feeder) return ["No such feeder", `“${feeder}” is not registered, or has been retired.`];
  if (Object.keys(counts).length > 0) return ["No feeder chosen", "Clear the filter to see them all."];
  return ["No feeders yet", "Register one, and it appears here:\ngridgauge register case33bw --feeder f1"];
}

/** @param {keyof typeof LINKS} link */
function showLink(link, frozen = false, notice = "") {
  const { word, level, banner = notice } = LINKS[link];
  d3.select("#link").attr("class", "condition").attr("data-level", level).text(word);
  const alert = d3.select("#banner").property("hidden", !banner);
  // A screen reader announces each write.
  if (alert.text() !== banner) alert.text(banner);
  d3.select("body")
    .classed("outdated", frozen)
    .classed("offline", link !== "live");
}
