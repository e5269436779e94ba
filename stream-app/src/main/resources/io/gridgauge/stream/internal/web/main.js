// Polls the service, and says plainly when what is on screen may be out of date.

import { get, Unreachable } from "./api.js";
import { hideFeeder, showFeeder } from "./feeder.js";
import { showFleet } from "./fleet.js";
import { chosen, linkTo } from "./route.js";

const POLL_MILLIS = 1000;

/** @type {Record<Listing["link"] | "UNREACHABLE" | "BROKEN", {word: string, level: Level, banner?: string}>} */
const LINKS = {
  FOLLOWING: { word: "Live", level: "normal" },
  LOADING: { word: "Loading", level: "idle" },
  LOST: { word: "No Kafka", level: "alarm", banner: "gridgauge cannot read its Kafka topics." },
  UNREACHABLE: { word: "Offline", level: "alarm", banner: "This page has lost its connection to gridgauge." },
  BROKEN: { word: "Error", level: "alarm", banner: "This page could not draw the newest data." },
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
      showLink(error instanceof Unreachable ? "UNREACHABLE" : "BROKEN");
      if (!(error instanceof Unreachable)) reportError(error);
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
  const listing = await get("fleet", { feeder, filter: d3.select("#filter").property("value") });
  if (!listing) throw new Unreachable("fleet");
  showFleet(listing);
  if (listing.selected) {
    await showFeeder(listing.selected);
  } else if (!chosen().feeder && listing.feeders.length > 0 && listing.link !== "LOADING") {
    location.replace(linkTo(listing.feeders[0].id));
  } else {
    hideFeeder();
    const [title, text] = emptyState(listing, feeder);
    d3.select("#empty-title").text(title);
    d3.select("#empty-text").text(text);
  }
  d3.select("#empty").property("hidden", !d3.select("#feeder").property("hidden"));
  showLink(listing.link, listing.selected?.condition === "STALE");
}

/** @param {Listing} listing @param {string} feeder */
function emptyState({ link, counts }, feeder) {
  if (link !== "FOLLOWING") return [link === "LOADING" ? "Reading the topics…" : "Waiting for Kafka", ""];
  if (feeder) return ["No such feeder", `“${feeder}” is not registered, or has been retired.`];
  if (Object.keys(counts).length > 0) return ["No feeder chosen", "Clear the filter to see them all."];
  return ["No feeders yet", "Register one, and it appears here:\ngridgauge register case33bw --feeder f1"];
}

/** @param {keyof typeof LINKS} link */
function showLink(link, stale = false) {
  const { word, level, banner } = LINKS[link];
  d3.select("#link").attr("class", "condition").attr("data-level", level).text(word);
  const alert = d3.select("#banner").property("hidden", !banner);
  const text = banner ? `${banner} What you see may be out of date. Trying again…` : "";
  // A screen reader announces each write.
  if (alert.text() !== text) alert.text(text);
  d3.select("body").classed("outdated", stale || link !== "FOLLOWING");
}
