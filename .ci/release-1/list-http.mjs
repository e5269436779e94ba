// Prints what a running service offers over HTTP: each metric with its labels' names, and each field of release 1's routes.

const [service, feeder, bus] = process.argv.slice(2);

async function get(route) {
  const response = await fetch(`${service}${route}?${new URLSearchParams({ feeder, bus })}`);
  if (!response.ok) throw new Error(`${route} answered ${response.status}`);
  return response;
}

/** The paths to a JSON value's leaves. The fleet's counts are keyed by whichever conditions its feeders are in. */
function paths(value, path) {
  if (Array.isArray(value)) return [path, ...value.slice(0, 1).flatMap((item) => paths(item, `${path}[]`))];
  if (value === null || typeof value !== "object" || path.endsWith(".counts")) return [path];
  return Object.entries(value).flatMap(([name, field]) => paths(field, `${path}.${name}`));
}

for (const route of ["/page/fleet", "/page/diagram", "/page/estimate", "/page/history"]) {
  // Whether a step has violations or suspects depends on the step, not on the release.
  const fields = paths(await (await get(route)).json(), route);
  console.log(fields.filter((path) => !/(violations|suspects|warnings|unobservableBuses)\[]/.test(path)).join("\n"));
}
for (const route of ["/", "/health/live", "/health/ready"]) console.log(route, (await get(route)).status);
for (const [series] of (await (await get("/metrics")).text()).matchAll(/^gridgauge_\S+/gm)) {
  console.log(series.replaceAll(/="[^"]*"/g, ""));
}
