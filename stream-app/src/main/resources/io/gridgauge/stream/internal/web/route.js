// The chosen feeder, and its chosen bus or branch, live in the address, so that a view can be bookmarked and passed on.

export function chosen() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const get = (/** @type {string} */ name) => parameters.get(name) ?? "";
  return { feeder: get("feeder"), bus: get("bus"), branch: get("branch") };
}

/** @param {string} feeder @param {Place} [place] */
export function linkTo(feeder, place = {}) {
  return `#${new URLSearchParams({ feeder, ...asQuery(place) })}`;
}

/** A reading in a branch names both, and belongs to the branch. @param {Place} place @returns {Record<string, string>} */
export function asQuery({ bus, branch }) {
  return branch ? { branch } : bus ? { bus } : {};
}

/** @param {Place} place */
export function choose(place) {
  location.hash = linkTo(chosen().feeder, place);
}
