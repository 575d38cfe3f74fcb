// Requests to the server. Every failure becomes a ServerError with words for the revisor.

const MESSAGES = {
  0: "There is no connection to the server.",
  401: "Your login has expired. Log in again in another tab; your text stays here.",
  403: "You may not do this here.",
  404: "This segment or its document is no longer there.",
};

export class ServerError extends Error {
  constructor(status, answer = {}) {
    super(answer.error ?? MESSAGES[status] ?? "The server could not do this.");
    this.status = status;
    this.row = answer.row;
    this.needsConsent = Boolean(answer.needs_consent);
    this.isKept = status === 410;
    this.isPassing = status === 0 || status === 401 || status >= 500;
  }
}

/** Whether a neural model serves this language, so that asking it is worth a request. */
export const hasModel = () => "hasModel" in document.getElementById("rows").dataset;

export function get(url, parameters) {
  return request(`${url}?${new URLSearchParams(parameters)}`, {});
}

export function post(url, data) {
  // Read each time, since logging in again changes it.
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  const headers = { "Content-Type": "application/json", "X-CSRFToken": token };
  return request(url, { method: "POST", body: JSON.stringify(data), headers });
}

async function request(url, options) {
  const headers = { Accept: "application/json", ...options.headers };
  const signal = AbortSignal.timeout(20000);
  const response = await fetch(url, { ...options, headers, signal }).catch(() => null);
  if (!response) throw new ServerError(0);
  const answer = await response.json().catch(() => undefined);
  if (!response.ok || !answer) throw new ServerError(response.ok ? 0 : response.status, answer);
  return answer;
}

/** An element from HTML that the server has rendered and escaped. */
export function parse(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content.firstElementChild;
}
