// Prints the dashboards as typed literals, so that tsc can hold them to Grafana's schema.

import { dashboards } from "./dashboards.mjs";

const typed = (value, type) => `(${JSON.stringify(value, null, 2)}) satisfies Json<${type}>;`;
const options = (name) =>
  `@grafana/schema/dist/esm/raw/composable/${name.toLowerCase()}/panelcfg/x/${name}PanelCfg_types.gen`;

console.log(`
import type { Dashboard, GraphFieldConfig } from "@grafana/schema";
import type { Options as stat } from "${options("Stat")}";
import type { Options as timeseries } from "${options("TimeSeries")}";

// JSON spells an enum's member as its string.
type Json<T> = T extends string ? \`\${T}\` : T extends object ? { [K in keyof T]: Json<T[K]> } : T;
`);
for (const dashboard of dashboards) {
  console.log(typed(dashboard, "Dashboard"));
  for (const panel of dashboard.panels) {
    console.log(typed(panel.options, `Partial<${panel.type}>`));
    console.log(typed(panel.fieldConfig.defaults.custom ?? {}, "GraphFieldConfig"));
  }
}
