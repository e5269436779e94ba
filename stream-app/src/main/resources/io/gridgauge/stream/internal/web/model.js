// Joins a network and an estimate by id: just after a new registration they can describe different networks.

export const PHASES = ["a", "b", "c"];

/** The limit that EN 50160 sets for the supply's voltage unbalance. */
const UNBALANCE_LIMIT_PERCENT = 2;

/** @param {Network} network @param {Estimate | null} estimate @param {Finding[]} findings @returns {Grid} */
export function join(network, estimate, findings) {
  const buses = joinBuses(network, estimate, findings);
  const flows = d3.index(estimate?.branches ?? [], (branch) => branch.id);
  const currents = d3.group(estimate?.phases?.currents ?? [], (current) => current.branch);
  const overloads = new Set(
    estimate?.violations.filter((v) => v.kind === "overload" && isLikely(v)).map((v) => v.element),
  );
  const found = new Set(findings.map((finding) => finding.branch));
  const branches = network.edges.map((edge) => {
    const [near, far] = d3.sort([buses[edge.from], buses[edge.to]], (bus) => bus.column);
    return {
      ...edge,
      near,
      far,
      state: flows.get(edge.id),
      currents: currents.get(edge.id) ?? [],
      neutralAmperes: currents.get(edge.id)?.find(({ phase }) => phase === "n")?.iA ?? null,
      overloaded: overloads.has(edge.id),
      finding: found.has(edge.id),
    };
  });
  return {
    buses,
    branches,
    busById: d3.index(buses, (bus) => bus.id),
    branchById: new Map(branches.map((branch) => [branch.id, branch])),
  };
}

/** @param {Network} network @param {Estimate | null} estimate @param {Finding[]} findings */
function joinBuses(network, estimate, findings) {
  const states = d3.index(estimate?.buses ?? [], (bus) => bus.id);
  const conductors = d3.group(estimate?.phases?.nodes ?? [], (node) => node.id);
  const unbalances = new Map(estimate?.phases?.unbalances.map(({ bus, percent }) => [bus, percent]));
  const violations = new Map(estimate?.violations.filter((v) => v.kind !== "overload").map((v) => [v.element, v]));
  const suspects = new Set(estimate?.suspects.map((suspect) => suspect.point.bus));
  const found = new Set(findings.filter((finding) => !finding.branch).map((finding) => finding.bus));
  const outage = new Set(estimate?.outage.buses);

  /** @type {Bus[]} */
  const buses = network.nodes.map((node) => {
    const state = states.get(node.id);
    const live = state && state.basis !== "dead";
    const here = (live && conductors.get(node.id)) || [];
    const phases = here.filter(({ phase, basis }) => PHASES.includes(phase) && basis !== "dead");
    const worst = d3.greatest(phases, ({ toNeutralPu }) => Math.abs(deviation(node, toNeutralPu)));
    return {
      ...node,
      state,
      voltage: worst ? worst.toNeutralPu : live ? state.vmPu : null,
      worstPhase: worst?.phase,
      phases,
      neutral: here.find(({ phase }) => phase === "n"),
      unbalance: unbalances.get(node.id) ?? null,
      violation: violations.get(node.id),
      suspect: suspects.has(node.id),
      finding: found.has(node.id),
      outage: outage.has(node.id),
    };
  });
  for (const bus of buses) bus.upstream = buses[bus.parent];
  return buses;
}

/** @param {Violation} violation */
export function isLikely(violation) {
  return violation.probability >= 0.5;
}

/** @param {Bus} bus */
export function isUnbalanced({ unbalance }) {
  return (unbalance ?? 0) > UNBALANCE_LIMIT_PERCENT;
}

/** A bus's limits; none where the two are equal, which is a set point. @param {NetworkNode} bus @returns {number[]} */
export function limits({ minPu, maxPu }) {
  return minPu === maxPu ? [] : [minPu, maxPu].filter((limit) => limit != null);
}

/** Where a voltage lies from a bus's lower limit (-1) to its upper one (1). @param {NetworkNode} bus @param {Known} pu */
export function deviation(bus, pu) {
  const [low = 0.9, high = 1.1] = limits(bus);
  return pu == null ? 0 : (2 * pu - low - high) / (high - low);
}

/** Every known voltage: of each phase, or of each bus where there are none. @param {Grid} grid */
export function voltages(grid) {
  return grid.buses.flatMap((bus) => {
    const all = bus.phases.map(({ phase, toNeutralPu }) => ({ phase, pu: toNeutralPu }));
    return (all.length > 0 ? all : [{ phase: "", pu: bus.voltage }]).flatMap(({ phase, pu }) =>
      pu == null ? [] : [{ bus, phase, pu }],
    );
  });
}

/**
 * The colour rises faster than the deviation, since most voltages lie well inside their limits. It has few shades, so
 * that thousands of branches can be drawn as a few paths.
 * @param {Bus} bus
 */
export function colour(bus) {
  if (bus.outage) return "var(--alarm)";
  if (bus.voltage == null) return "var(--faint)";
  const off = deviation(bus, bus.voltage);
  const share = 10 * Math.round(10 * Math.min(1, Math.abs(off)) ** 0.6);
  return `color-mix(in oklab, var(${off < 0 ? "--low" : "--high"}) ${share}%, var(--nominal))`;
}

/** The class that gives a bus its shape. @param {Bus} bus */
export function basis({ state, voltage }) {
  return state && (voltage != null || state.basis === "dead") ? state.basis : "unknown";
}
