// The rows of every list. Users' text enters the page only through `text` and `attr`.

/** @typedef {{key: string, link: string, name: string, level: Level, state: string, note?: string, current?: boolean}} Row */

/** @param {string} selector @param {Row[]} rows */
export function showRows(selector, rows) {
  const list = d3.select(selector);
  const links = list
    .selectAll("a")
    .data(
      list.filter(".rows:hover").empty() ? rows : inShownOrder(selector, rows),
      (row) => /** @type {Row} */ (row).key,
    )
    .join((enter) => {
      const link = enter.append("a");
      for (const part of ["name", "condition", "note"]) link.append("span").attr("class", part);
      return link;
    })
    .attr("href", (row) => row.link)
    .attr("title", (row) => row.name)
    .attr("aria-current", (row) => row.current ?? false)
    .attr("data-level", (row) => row.level);
  links.select(".name").text((row) => row.name);
  links.select(".condition").text((row) => row.state);
  links.select(".note").text((row) => row.note ?? "");
}

/** Rows must not change places under a pointer that is about to click. @param {string} selector @param {Row[]} rows */
function inShownOrder(selector, rows) {
  const shown = /** @type {Row[]} */ (d3.selectAll(`${selector} a`).data());
  const places = new Map(shown.map((row, place) => [row.key, place]));
  return d3.sort(rows, (row) => places.get(row.key) ?? shown.length);
}
