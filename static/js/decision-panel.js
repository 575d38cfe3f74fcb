// The open segment's decisions. The panel loads itself, and again whenever its row changes.

customElements.define(
  "decision-panel",
  class extends HTMLElement {
    #watcher = new MutationObserver(() => this.#show(fetch(this.dataset.url)));
    #turn = 0;

    connectedCallback() {
      const row = document.getElementById(this.dataset.row);
      if (row) this.#watcher.observe(row, { attributeFilter: ["data-version"] });
      this.addEventListener("submit", this.#submit);
      this.#show(fetch(this.dataset.url));
    }

    disconnectedCallback() {
      this.#watcher.disconnect();
    }

    async #submit(event) {
      event.preventDefault();
      const { target: form, submitter } = event;
      const url = submitter?.getAttribute("formaction") ?? form.action;
      const answer = fetch(url, { method: "POST", body: new FormData(form, submitter) });
      if (!(await this.#show(answer))) this.#complain();
    }

    async #show(answer) {
      const turn = ++this.#turn;
      const response = await answer.catch(() => null);
      // A redirect to anywhere else is the login page.
      if (!response?.ok || new URL(response.url).pathname !== this.dataset.url) return false;
      const html = await response.text();
      if (turn === this.#turn) this.#replace(html);
      return true;
    }

    #replace(html) {
      const controls = () => [...this.querySelectorAll("button, a")];
      const focused = controls().indexOf(document.activeElement);
      this.innerHTML = html;
      controls()[focused]?.focus();
    }

    #complain() {
      const notice = Object.assign(document.createElement("p"), { className: "notice error", role: "alert" });
      notice.textContent = "This was not saved. Check your connection and login, and try again.";
      this.querySelector("[role=alert]")?.remove();
      this.querySelector("[aria-disabled]")?.removeAttribute("aria-disabled");
      this.prepend(notice);
    }
  },
);
