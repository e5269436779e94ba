const TIMEOUT_MILLIS = 15_000;

/** The service did not answer, or has no current data to answer with. */
export class Unavailable extends Error {
  /** @param {"unreachable" | "loading" | "no_kafka"} reason @param {unknown} [cause] */
  constructor(reason, cause) {
    super(reason, { cause });
    this.reason = reason;
  }
}

/** The JSON of a route of the API, or null if what was asked for is gone. @param {string} route @param {Record<string, string>} [query] */
export async function get(route, query = {}) {
  let response;
  let answer;
  try {
    response = await fetch(`api/v1/${route}?${new URLSearchParams(query)}`, {
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
    answer = await response.json();
  } catch (cause) {
    throw new Unavailable("unreachable", cause);
  }
  if (response.ok) return answer;
  if (response.status === 404) return null;
  throw new Unavailable(answer.error === "loading" || answer.error === "no_kafka" ? answer.error : "unreachable");
}
