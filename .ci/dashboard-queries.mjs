// Asks the Prometheus at the given URL every dashboard query, until each has returned a number.

import { setTimeout as sleep } from "node:timers/promises";
import { dashboards } from "./dashboards.mjs";

const PATIENCE_MILLIS = 180_000;
const prometheus = process.argv[2];

const queries = dashboards.flatMap(({ panels, templating }) => [
  ...panels.flatMap((panel) => panel.targets.map((target) => target.expr.replaceAll("$feeder", ".*"))),
  ...templating.list.flatMap(({ query }) => /^label_values\((\w+),/.exec(query)?.[1] ?? []),
]);

/** A query's fallback for "nothing yet" does not count as data. */
async function hasData(expression) {
  const query = expression.replace(" or on () vector(0)", "");
  const response = await fetch(`${prometheus}/api/v1/query?${new URLSearchParams({ query })}`).catch(() => null);
  if (response?.status === 400) throw new Error(`${query}: ${await response.text()}`);
  return response?.ok && (await response.json()).data.result.some(({ value }) => Number.isFinite(Number(value[1])));
}

let waiting = queries;
for (const end = Date.now() + PATIENCE_MILLIS; waiting.length > 0 && Date.now() < end; await sleep(1000)) {
  const answered = await Promise.all(waiting.map(hasData));
  waiting = waiting.filter((_, i) => !answered[i]);
}
for (const query of waiting) console.error(`No data: ${query}`);
console.log(`${queries.length - waiting.length} of ${queries.length} dashboard queries returned data`);
process.exitCode = waiting.length > 0 ? 1 : 0;
