// Turns a network file's coordinates, in whatever unit and however patchy, into places on a map.

/** A bus that lies this many times the network's size from its middle has a placeholder for coordinates. */
const STRAY = 10;

/**
 * Each node's place, with north up and a typical branch as the unit; nothing if too few nodes have coordinates.
 * @param {Network} network @returns {Point[] | undefined}
 */
export function mapPlaces({ nodes, edges }) {
  const places = withoutStrays(projected(nodes));
  const lengths = edges.flatMap(({ from, to }) => {
    const [a, b] = [places[from], places[to]];
    return (a && b && Math.hypot(a[0] - b[0], a[1] - b[1])) || [];
  });
  const unit = d3.median(lengths);
  if (!unit || places.filter(Boolean).length < nodes.length / 4) return undefined;

  const outwards = d3.sort(d3.range(nodes.length), (node) => nodes[node].column);
  for (const node of outwards.toReversed()) {
    if (nodes[node].parent >= 0) places[nodes[node].parent] ??= places[node];
  }
  const [left = 0, top = 0] = [0, 1].map((axis) => d3.min(places, (place) => place?.[axis]));
  /** @type {Point[]} */
  const spread = [];
  for (const node of outwards) {
    const { parent } = nodes[node];
    const place = places[node];
    const onParent = parent >= 0 && (!place || `${place}` === `${places[parent]}`);
    // A bus that has no place of its own stands a little off its parent, each in another direction.
    if (onParent) spread[node] = [spread[parent][0] + 0.3 * Math.cos(node), spread[parent][1] + 0.3 * Math.sin(node)];
    else spread[node] = place ? [(place[0] - left) / unit, (place[1] - top) / unit] : [0, 0];
  }
  return spread;
}

/** Degrees of longitude are shorter than those of latitude. @param {NetworkNode[]} nodes @returns {(Point | undefined)[]} */
function projected(nodes) {
  const degrees = nodes.every(({ x, y }) => Math.abs(x ?? 0) <= 180 && Math.abs(y ?? 0) <= 85);
  const latitudes = nodes.map(({ y }) => y);
  const small = (d3.quantile(latitudes, 0.9) ?? 0) - (d3.quantile(latitudes, 0.1) ?? 0) < 2;
  const squeeze = degrees && small ? Math.cos(((d3.median(latitudes) ?? 0) * Math.PI) / 180) : 1;
  return nodes.map(({ x, y }) => (x == null || y == null ? undefined : [x * squeeze, -y]));
}

/** @param {(Point | undefined)[]} places */
function withoutStrays(places) {
  const [x = 0, y = 0] = [0, 1].map((axis) => d3.median(places, (place) => place?.[axis]));
  const distance = (/** @type {Point | undefined} */ place) => place && Math.hypot(place[0] - x, place[1] - y);
  const size = d3.quantile(places, 0.9, distance) ?? 0;
  return places.map((place) => ((distance(place) ?? 0) > STRAY * size ? undefined : place));
}
