// What the three drawings share: layers, axes and the tooltip.

const MARGIN = { top: 8, right: 18, bottom: 22, left: 50 };

/** @param {Svg} svg */
export function sizeOf(svg) {
  return svg.node()?.getBoundingClientRect() ?? new DOMRect();
}

/** The group of that name, made at first use. Later ones lie on top. @param {Svg} svg @param {string} name */
export function layer(svg, name) {
  /** @type {d3.Selection<SVGGElement, unknown, HTMLElement, unknown>} */
  const found = svg.select(`g[data-layer="${name}"]`);
  return found.empty() ? svg.append("g").attr("data-layer", name) : found;
}

/**
 * One element for each item, in a layer of their own.
 * @template T @param {Svg} svg @param {string} name @param {"path" | "circle" | "text"} tag @param {T[]} items
 */
export function marks(svg, name, tag, items) {
  return layer(svg, name).selectAll(tag).data(items).join(tag).attr("class", name);
}

/** The pixel ranges inside the axes. @param {Svg} svg */
export function plotArea(svg, secondAxis = false) {
  const { width, height } = sizeOf(svg);
  return {
    across: [MARGIN.left, width - (secondAxis ? MARGIN.left + 20 : MARGIN.right)],
    up: [height - MARGIN.bottom, MARGIN.top],
  };
}

/** @template {d3.AxisDomain} T @param {Svg} svg @param {d3.Axis<T>} bottom @param {d3.ScaleLinear<number, number>} y @param {number[]} across */
export function drawAxes(svg, bottom, y, across) {
  const { up } = plotArea(svg);
  const left = d3.axisLeft(y).ticks(tickCount(y));
  layer(svg, "x").attr("class", "axis").attr("transform", `translate(0,${up[0]})`).call(bottom.tickSize(4));
  layer(svg, "y")
    .attr("class", "axis")
    .attr("transform", `translate(${across[0]},0)`)
    .call(left.tickSize(across[0] - across[1]).tickPadding(8));
}

/**
 * The same ticks in another unit, on the right; none without a format.
 * @param {Svg} svg @param {d3.ScaleLinear<number, number>} y @param {number} x @param {(value: number) => string} [format]
 */
export function drawSecondAxis(svg, y, x, format) {
  marks(svg, "second-axis", "text", format ? y.ticks(tickCount(y)) : [])
    .attr("x", x + 8)
    .attr("y", (tick) => y(tick) + 4)
    .text((tick) => format?.(tick) ?? "");
}

/** @param {d3.ScaleLinear<number, number>} y */
function tickCount(y) {
  return Math.max(2, (y.range()[0] - y.range()[1]) / 45);
}

/** Shows a panel's keys for these phases, in place of its key for a single curve. @param {string} panel @param {string[]} phases */
export function showPhaseKeys(panel, phases) {
  const shown = d3.sort(phases.filter(Boolean));
  d3.select(`${panel} .single`).property("hidden", shown.length > 0);
  d3.select(`${panel} .phases`)
    .property("hidden", shown.length === 0)
    .selectAll("span")
    .data(shown)
    .join("span")
    .attr("data-phase", String)
    .text(String);
}

/** A scale over the values, at least `leastSpan` wide. @param {Svg} svg @param {number[]} values @param {number} leastSpan */
export function verticalScale(svg, values, leastSpan) {
  const [low = 1, high = 1] = d3.extent(values);
  const margin = Math.max(0.06 * (high - low), (leastSpan - (high - low)) / 2);
  return d3.scaleLinear([low - margin, high + margin], plotArea(svg).up);
}

/** Shows by the pointer what `textAt` says of its place. @param {Svg} svg @param {(x: number, y: number) => string | undefined} textAt */
export function addTooltip(svg, textAt) {
  const tooltip = d3.select("#tooltip");
  svg.on("pointerleave", () => tooltip.property("hidden", true));
  svg.on("pointermove", (/** @type {PointerEvent} */ event) => {
    const text = textAt(...d3.pointer(event));
    const flipped = event.clientX > innerWidth - 360;
    tooltip
      .property("hidden", !text)
      .text(text ?? "")
      .style("left", flipped ? "auto" : `${event.clientX + 14}px`)
      .style("right", flipped ? `${innerWidth - event.clientX + 14}px` : "auto")
      .style("bottom", `${innerHeight - event.clientY + 8}px`);
  });
}

/**
 * The item nearest to a point, if one is within reach: at 1,000 buses a mark is too small to hit.
 * @template T @param {T[]} items @param {(item: T) => number[]} placeOf @param {number} x @param {number} y
 */
export function nearest(items, placeOf, x, y, reach = 18) {
  const distance = (/** @type {T} */ item) => Math.hypot(placeOf(item)[0] - x, placeOf(item)[1] - y);
  const item = d3.least(items, distance);
  return item && distance(item) <= reach ? item : undefined;
}
