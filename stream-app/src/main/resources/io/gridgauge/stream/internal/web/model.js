// Joins a diagram and an estimate by id: just after a new registration they can describe different networks.

/** @param {Diagram} diagram @param {Estimate | null} estimate @returns {Grid} */
export function join(diagram, estimate) {
  const states = d3.index(estimate?.buses ?? [], (bus) => bus.id);
  const flows = d3.index(estimate?.branches ?? [], (branch) => branch.id);
  const violations = estimate?.violations ?? [];
  const atBus = new Map(violations.filter((v) => v.kind !== "OVERLOAD").map((v) => [v.element, v]));
  const overloads = new Set(violations.filter((v) => v.kind === "OVERLOAD" && isLikely(v)).map((v) => v.element));
  const suspects = new Set(estimate?.suspects.map((suspect) => suspect.point.bus));

  /** @type {Bus[]} */
  const buses = diagram.nodes.map((node) => {
    const state = states.get(node.id);
    const voltage = state && state.basis !== "DEAD" ? state.vmPu : null;
    return { ...node, state, voltage, violation: atBus.get(node.id), suspect: suspects.has(node.id) };
  });
  for (const bus of buses) bus.upstream = buses[bus.parent];

  const branches = diagram.edges.map((edge) => {
    const [near, far] = d3.sort([buses[edge.from], buses[edge.to]], (bus) => bus.column);
    return { ...edge, near, far, state: flows.get(edge.id), overloaded: overloads.has(edge.id) };
  });
  return { buses, branches, busById: d3.index(buses, (bus) => bus.id) };
}

/** @param {Violation} violation */
export function isLikely(violation) {
  return violation.probability >= 0.5;
}

/** A bus's limits; none where the two are equal, which is a set point. @param {Bus} bus @returns {number[]} */
export function limits({ minPu, maxPu }) {
  return minPu === maxPu ? [] : [minPu, maxPu].filter((limit) => limit != null);
}

/** Where a voltage lies from its lower limit (-1) to its upper one (1). @param {Bus} bus */
export function deviation(bus) {
  const [low = 0.9, high = 1.1] = limits(bus);
  return bus.voltage == null ? 0 : (2 * bus.voltage - low - high) / (high - low);
}

/** The colour rises faster than the deviation, since most voltages lie well inside their limits. @param {Bus} bus */
export function colour(bus) {
  if (bus.voltage == null) return "var(--faint)";
  const share = Math.round(100 * Math.min(1, Math.abs(deviation(bus))) ** 0.6);
  return `color-mix(in oklab, var(${deviation(bus) < 0 ? "--low" : "--high"}) ${share}%, var(--nominal))`;
}

/** The class that gives a bus its shape. @param {Bus} bus */
export function basis({ state, voltage }) {
  return state && (voltage != null || state.basis === "DEAD") ? state.basis.toLowerCase() : "unknown";
}
