// The chosen feeder's view: fetches the parts that have changed, and has them drawn.

import { showAlerts } from "./alerts.js";
import { get } from "./api.js";
import { showAttention, showEvents } from "./attention.js";
import { resetDiagram, showDiagram, zoomTo } from "./diagram.js";
import { showHistory } from "./history.js";
import { deviation, join } from "./model.js";
import { showProfile } from "./profile.js";
import { asQuery, choose, chosen, linkTo } from "./route.js";
import { showSummary } from "./summary.js";

/** @type {FeederState | undefined} */
let shown;

d3.select("#find").on("change", (event) => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  const { bus, branch } = shown ? find(shown.grid, target.value.trim()) : {};
  const found = bus ?? branch?.far;
  target.setCustomValidity(found || !target.value ? "" : "This feeder has no such bus or branch.");
  target.reportValidity();
  if (found) {
    target.value = "";
    zoomTo(found);
    choose({ bus: bus?.id, branch: branch?.id });
  }
});
const resizes = new ResizeObserver(draw);
for (const plot of document.querySelectorAll(".plot")) resizes.observe(plot);

/** @param {FeederSummary} feeder */
export async function showFeeder(feeder) {
  const old = shown?.feeder.id === feeder.id && shown.feeder.revision === feeder.revision ? shown : undefined;
  const changed = old?.feeder.version !== feeder.version || old.link !== linkTo(feeder.id, chosen());
  const state = changed ? await fetchState(feeder, old) : { ...old, feeder };
  if (!state) return;
  shown = state;
  d3.select("#feeder").property("hidden", false);
  showSummary(state);
  showAlerts(state);
  showAttention(state);
  if (!changed) return;
  showEvents(state);
  if (!old) {
    resetDiagram(state.network, state.grid);
    const names = new Set(state.grid.buses.filter((bus) => !bus.auxiliary).map((bus) => bus.name));
    d3.select("#bus-names").selectAll("option").data(names).join("option").attr("value", String);
  }
  draw();
}

export function hideFeeder() {
  shown = undefined;
  d3.select("#feeder").property("hidden", true);
}

/** Nothing if the feeder has gone, or another was chosen meanwhile. @param {FeederSummary} feeder @param {FeederState} [old] */
async function fetchState(feeder, old) {
  /** @param {string} part @param {Record<string, string>} [query] */
  const part = (part, query) => get(`feeders/${encodeURIComponent(feeder.id)}/${part}`, query);
  const sameStep = old?.estimate?.time === feeder.headline?.time && (!feeder.multiPhase || old?.estimate?.phases);
  /** @type {[Network | null, Estimate | null, Findings | null, Rejections | null, {events: LogEvent[]} | null]} */
  const [network, estimate, findings, rejections, log] = await Promise.all([
    old?.network ?? part("network"),
    old && sameStep ? old.estimate : feeder.headline && part("estimate"),
    part("findings"),
    part("rejections"),
    part("events"),
  ]);
  if (!network || !findings || !rejections || !log || chosen().feeder !== feeder.id) return undefined;

  const grid = join(network, estimate, findings.open);
  const branch = grid.branchById.get(chosen().branch);
  const bus = branch ? undefined : (grid.busById.get(chosen().bus) ?? worstBus(grid));
  const place = { bus: bus?.id, branch: branch?.id };
  const link = linkTo(feeder.id, place);
  window.history.replaceState(null, "", link);
  /** @type {{series: Series[]} | null} */
  const history = bus || branch ? await part("history", asQuery(place)) : null;
  const parts = { network, estimate, findings: findings.open, rejections, events: log.events };
  return { feeder, link, grid, chosen: { bus, branch }, series: history?.series ?? [], ...parts };
}

/** A bus by its name or id, or else a branch. @param {Grid} grid @param {string} text @returns {Chosen} */
function find(grid, text) {
  const bus = grid.buses.find(({ name }) => name.toLowerCase() === text.toLowerCase()) ?? grid.busById.get(text);
  return bus ? { bus } : { branch: grid.branchById.get(text) };
}

/** The first bus without supply, or else the one that is nearest to a limit or farthest beyond one. @param {Grid} grid */
function worstBus(grid) {
  const candidates = grid.buses.filter((bus) => bus.voltage != null && !bus.source);
  const lost = d3.least(
    grid.buses.filter((bus) => bus.outage),
    (bus) => bus.column,
  );
  return lost ?? d3.greatest(candidates, (bus) => Math.abs(deviation(bus, bus.voltage)));
}

function draw() {
  if (!shown) return;
  showDiagram(shown.grid, shown.chosen);
  showProfile(shown.grid, shown.chosen.bus ?? shown.chosen.branch?.far);
  showHistory(shown);
}
