/** The line above the graph, with the cost, the status, the iteration count and the time. */

import { el } from "../dom/elements.js";

/** @type {Record<string, string>} */
const STATUS_LABELS = { solving: "solving…", manual: "your routes" };

export class Headline {
  #line = el("div", { class: "ps-headline", role: "status" });
  #notice = el("p", { class: "ps-notice" });
  element = el("header", {}, this.#line, this.#notice);

  /** @param {import("../data/payload.js").Payload} data */
  load({ run, status, title, notice, shift, whyWaiting, demonstration }) {
    const statusLabel =
      status === "waiting" ? whyWaiting : (STATUS_LABELS[status] ?? status.replace("_", " "));
    this.#line.replaceChildren(
      el("strong", {}, run?.figure || title),
      el("span", { class: "ps-status", "data-tone": status }, statusLabel),
      shift ? el("b", { "data-testid": "shift" }, shift.words) : "",
      el("span", {}, status === "solving" ? "" : (run?.effort ?? "")),
    );
    this.#notice.textContent = demonstration?.watch ?? notice;
    this.#notice.classList.toggle("ps-watch", !!demonstration);
  }
}

/**
 * Describe the displayed run in `data-` attributes, which tests and other scripts read.
 * @param {HTMLElement} root
 * @param {import("../data/payload.js").Payload} data
 * @param {number} iteration
 */
export function setDataAttributes(root, { run, status }, iteration) {
  const current = status === "solving" ? null : run; // an earlier run may still be on the stage
  const attributes = {
    status,
    cost: `${current?.cost ?? ""}`,
    iteration: `${iteration}`,
    iterations: current ? `${current.sentences.length - 1}` : "",
  };
  Object.assign(root.dataset, attributes, run && { run: `${run.id}` });
}
