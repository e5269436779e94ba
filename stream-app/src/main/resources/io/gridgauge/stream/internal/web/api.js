const TIMEOUT_MILLIS = 10_000;

/** The service did not answer, or answered with an error. */
export class Unreachable extends Error {}

/** The JSON of a route under /page/, or null if what was asked for is gone. @param {string} route @param {Record<string, string>} query */
export async function get(route, query) {
  try {
    const response = await fetch(`page/${route}?${new URLSearchParams(query)}`, {
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
    if (response.ok) return await response.json();
    if (response.status === 404) return null;
  } catch (cause) {
    throw new Unreachable(route, { cause });
  }
  throw new Unreachable(route);
}
