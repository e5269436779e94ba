// Where the diagram's grid lies on screen. A large feeder fits the panel only with one axis squeezed, so zooming
// widens that axis first, and both once the cells have their proper shape. A map's cells stay square.

import { sizeOf } from "./chart.js";

const PADDING = 36;
const LARGEST_CELL = { x: 170, y: 84 };
const CELL_ASPECT = 1.4;
/** On a map some buses stand much closer together than most. */
const MAP_MAGNIFICATION = 6;

/** One axis: the pixel of the first grid line, and the pixels from one to the next. */
class Axis {
  origin = 0;
  cell = 1;
  fitted = 1;
  pixels = 0;
  cells = 0;

  /** @param {number} pixels @param {number} cells @param {number} largest */
  measure(pixels, cells, largest) {
    Object.assign(this, { pixels, cells, fitted: Math.min(largest, Math.max(1, pixels - 2 * PADDING) / cells) });
  }

  /** Changes the cell around a pixel that stays in place. @param {number} cell */
  resize(cell, pivot = this.pixels / 2) {
    const old = this.cell;
    this.cell = Math.max(this.fitted, cell);
    this.moveTo(pivot - ((pivot - this.origin) * this.cell) / old);
  }

  /** Centres what fits, and keeps the rest from leaving the panel. @param {number} origin */
  moveTo(origin) {
    const spare = this.pixels - this.cells * this.cell;
    this.origin = spare >= 2 * PADDING ? spare / 2 : Math.min(PADDING, Math.max(spare - PADDING, origin));
  }
}

export class Viewport {
  x = new Axis();
  y = new Axis();
  #svg;
  #aspect = CELL_ASPECT;
  /** @type {d3.ZoomBehavior<SVGSVGElement, unknown>} */
  #zoom = d3.zoom();
  #gesture = d3.zoomIdentity;

  /** @param {Svg} svg @param {() => void} onChange */
  constructor(svg, onChange) {
    this.#svg = svg;
    this.#zoom.on("zoom", ({ transform }) => {
      this.#follow(transform);
      onChange();
    });
    svg.call(this.#zoom);
  }

  /** @param {Point[]} cells each bus's place on the grid @param {boolean} isMap */
  measure(cells, isMap) {
    const { width, height } = sizeOf(this.#svg);
    this.x.measure(width, d3.max(cells, ([x]) => x) ?? 0, LARGEST_CELL.x);
    this.y.measure(height, d3.max(cells, ([, y]) => y) ?? 0, LARGEST_CELL.y);
    this.#aspect = isMap ? 1 : CELL_ASPECT;
    if (isMap) this.x.fitted = this.y.fitted = this.#fittedRow();
    this.#zoom.scaleExtent([1, Math.max(1, ((isMap ? MAP_MAGNIFICATION : 1) * LARGEST_CELL.y) / this.#fittedRow())]);
    this.#resize(this.#gesture.k);
  }

  /** @param {Point} cell @returns {Point} */
  place([x, y]) {
    return [this.x.origin + x * this.x.cell, this.y.origin + y * this.y.cell];
  }

  /** Whether the box around these pixels reaches into the panel, or within a margin of it. @param {Point[]} points */
  shows(points, margin = LARGEST_CELL.x) {
    return [this.x, this.y].every(({ pixels }, axis) => {
      const places = points.map((point) => point[axis]);
      return Math.max(...places) > -margin && Math.min(...places) < pixels + margin;
    });
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.#svg.call(this.#zoom.scaleBy, factor);
  }

  fit() {
    this.#svg.call(this.#zoom.transform, d3.zoomIdentity);
  }

  /** Centres a cell, with rows at least so many pixels apart. @param {Point} cell @param {number} rowPixels */
  centre(cell, rowPixels) {
    this.#svg.call(this.#zoom.scaleTo, Math.max(this.#gesture.k, rowPixels / this.#fittedRow()));
    const [x, y] = this.place(cell);
    const { k } = this.#gesture;
    this.#svg.call(this.#zoom.translateBy, (this.x.pixels / 2 - x) / k, (this.y.pixels / 2 - y) / k);
  }

  /** Reads the change in d3's transform as a drag, or as a zoom around its fixed point. @param {d3.ZoomTransform} next */
  #follow(next) {
    const last = this.#gesture;
    const factor = next.k / last.k;
    this.#gesture = next;
    if (factor === 1) {
      this.x.moveTo(this.x.origin + next.x - last.x);
      this.y.moveTo(this.y.origin + next.y - last.y);
    } else {
      this.#resize(next.k, (next.x - factor * last.x) / (1 - factor), (next.y - factor * last.y) / (1 - factor));
    }
  }

  /** @param {number} scale @param {number} [pivotX] @param {number} [pivotY] */
  #resize(scale, pivotX, pivotY) {
    this.x.resize(scale * this.#fittedRow() * this.#aspect, pivotX);
    this.y.resize(scale * this.#fittedRow(), pivotY);
  }

  /** The height of the largest well-shaped cell with which the whole feeder fits. */
  #fittedRow() {
    return Math.min(this.y.fitted, this.x.fitted / this.#aspect);
  }
}
