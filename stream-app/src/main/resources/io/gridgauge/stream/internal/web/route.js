// The chosen feeder and bus live in the address, so that a view can be bookmarked and passed on.

export function chosen() {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return { feeder: parameters.get("feeder") ?? "", bus: parameters.get("bus") ?? "" };
}

/** @param {string} feeder @param {string | null} [bus] */
export function linkTo(feeder, bus) {
  return `#${new URLSearchParams(bus ? { feeder, bus } : { feeder })}`;
}

/** @param {string} bus */
export function chooseBus(bus) {
  location.hash = linkTo(chosen().feeder, bus);
}
