import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../deploy/grafana/dashboards/", import.meta.url);

/** Every provisioned dashboard, parsed. */
export const dashboards = readdirSync(folder).map((file) => JSON.parse(readFileSync(new URL(file, folder), "utf8")));
