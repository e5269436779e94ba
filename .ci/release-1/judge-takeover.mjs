// Judges the estimates across an upgrade: every step once and in order, and the loads as good as if nothing was forgotten.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [truth, streamed, unbroken, forgetful] = process.argv.slice(2, 6).map(rowsOf);
const upgradeTime = process.argv[6];

function rowsOf(file) {
  const [header, ...lines] = readFileSync(file, "utf8").trim().split("\n");
  const powerColumn = header.split(",").indexOf("p_mw");
  return lines
    .map((line) => line.split(","))
    .map((cells) => ({ time: cells[0], key: `${cells[0]} ${cells[2]}`, kw: 1000 * cells[powerColumn] }));
}

/** The mean error of the buses' power after the upgrade, in kW. */
function loadError(rows) {
  const trueKw = new Map(truth.map(({ key, kw }) => [key, kw]));
  const errors = rows.filter(({ time }) => time > upgradeTime).map(({ key, kw }) => Math.abs(kw - trueKw.get(key)));
  return errors.reduce((sum, error) => sum + error) / errors.length;
}

const keys = (rows) => rows.map(({ key }) => key);
assert.deepEqual(keys(streamed), keys(truth), "each step must be published once, in order");

const [upgraded, best, worst] = [streamed, unbroken, forgetful].map(loadError);
console.log(
  `Every step came once. Loads are off by ${upgraded.toFixed(2)} kW after the upgrade, ` +
    `${best.toFixed(2)} kW without one, and ${worst.toFixed(2)} kW with nothing learnt`,
);
assert(worst > 1.3 * best, "these readings cannot tell an estimator that remembers from one that does not");
assert(upgraded < best + (worst - best) / 4, "the learnt loads were lost in the upgrade");
