// The chosen feeder's view: fetches the parts that have changed, and has them drawn.

import { get } from "./api.js";
import { fitDiagram, showDiagram, zoomTo } from "./diagram.js";
import { showFindings } from "./findings.js";
import { showHistory } from "./history.js";
import { deviation, join } from "./model.js";
import { showProfile } from "./profile.js";
import { chooseBus, chosen, linkTo } from "./route.js";
import { showSummary } from "./summary.js";

/** @type {{feeder: FeederSummary, diagram: Diagram, estimate: Estimate | null, grid: Grid, bus?: Bus, history: HistoryStep[]} | undefined} */
let shown;
/** @type {Quantity} */
let quantity = "vm";

d3.selectAll("#quantities button").on("click", function () {
  quantity = d3.select(this).property("value");
  d3.selectAll("#quantities button").attr("aria-pressed", false);
  d3.select(this).attr("aria-pressed", true);
  draw();
});
d3.select("#find").on("change", (event) => {
  const target = /** @type {HTMLInputElement} */ (event.target);
  const bus = shown?.grid.busById.get(target.value.trim());
  target.setCustomValidity(bus || !target.value ? "" : "This feeder has no such bus.");
  target.reportValidity();
  if (bus) {
    target.value = "";
    zoomTo(bus);
    chooseBus(bus.id);
  }
});
const resizes = new ResizeObserver(draw);
for (const plot of document.querySelectorAll(".plot")) resizes.observe(plot);

/** @param {FeederSummary} feeder */
export async function showFeeder(feeder) {
  const old = shown?.feeder.id === feeder.id && shown.feeder.revision === feeder.revision ? shown : undefined;
  const sameStep = old && old.feeder.headline?.time === feeder.headline?.time;
  if (sameStep && (old.bus?.id ?? "") === chosen().bus) {
    showSummary(feeder, old.estimate);
    return;
  }

  const query = { feeder: feeder.id };
  /** @type {[Diagram | null, Estimate | null]} */
  const [diagram, estimate] = await Promise.all([
    old?.diagram ?? get("diagram", query),
    sameStep ? old.estimate : feeder.headline && get("estimate", query),
  ]);
  if (!diagram || chosen().feeder !== feeder.id) return;
  const grid = join(diagram, estimate);
  const bus = grid.busById.get(chosen().bus) ?? worstBus(grid);
  window.history.replaceState(null, "", linkTo(feeder.id, bus?.id));
  const history = (bus?.state && (await get("history", { ...query, bus: bus.id }))) ?? [];

  shown = { feeder, diagram, estimate, grid, bus, history };
  d3.select("#feeder").property("hidden", false);
  showSummary(feeder, estimate);
  showFindings(feeder.id, estimate, grid);
  if (!old) {
    fitDiagram();
    const ids = grid.buses.filter((each) => !each.auxiliary).map((each) => each.id);
    d3.select("#bus-ids").selectAll("option").data(ids).join("option").attr("value", String);
  }
  draw();
}

export function hideFeeder() {
  shown = undefined;
  d3.select("#feeder").property("hidden", true);
}

/** The bus that is nearest to a limit, or farthest beyond one. @param {Grid} grid */
function worstBus(grid) {
  const candidates = grid.buses.filter((bus) => bus.voltage != null && !bus.source);
  return d3.greatest(candidates, (bus) => Math.abs(deviation(bus)));
}

function draw() {
  if (!shown) return;
  showDiagram(shown.grid, shown.bus);
  showProfile(shown.grid, shown.bus);
  showHistory(shown.bus, shown.history, quantity, shown.feeder.stepSeconds);
}
