// The open segment's decisions. The panel loads itself again when they may have changed.

const reasonsIn = (row) =>
  [row.dataset.against, ...[...row.querySelectorAll(".reason")].map((p) => p.textContent)].join();

customElements.define(
  "decision-panel",
  class extends HTMLElement {
    #watcher = new MutationObserver(([{ target }]) => this.#follow(target));
    #reasons = "";
    #turn = 0;

    connectedCallback() {
      const row = document.getElementById(this.dataset.row);
      this.addEventListener("submit", this.#submit);
      if (!row) return;
      this.#watcher.observe(row, { attributeFilter: ["data-version"] });
      this.#reasons = reasonsIn(row);
      if (row.dataset.version > Number(this.dataset.version)) this.#show(fetch(this.dataset.url));
    }

    disconnectedCallback() {
      this.#watcher.disconnect();
    }

    /** One's own typing settles nothing unless the reasons under the text change with it. */
    #follow(row) {
      const isOwn = row.dataset.author === this.dataset.user && this.#reasons === reasonsIn(row);
      this.#reasons = reasonsIn(row);
      if (!isOwn) this.#show(fetch(this.dataset.url));
      else this.querySelector(".open-question")?.remove(); // no answer changes a touched text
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
