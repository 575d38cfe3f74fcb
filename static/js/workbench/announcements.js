// What the server has announced over a WebSocket, and whether the page need ask about it.

const SILENCE = 60000; // the server speaks more often than this
const LONGEST_PAUSE = 60000;

export class Announcements {
  showsEveryone = true; // whether the toolbar lists all who are in the document
  #url;
  #onMessage;
  #socket = null;
  #heardAt = 0;
  #retryAt = 0;
  #pause = 1000;
  #asked = new Set(); // the ids of the rows that were asked about since listening began
  #versions = new Map(); // by id, the latest announced since it was asked about
  #changed = new Map(); // by id, the positions of what has changed since the last update
  #moves = [];
  #mustAsk = true;

  constructor(path, onMessage) {
    this.#url = new URL(path, location.href.replace(/^http/, "ws"));
    this.#onMessage = onMessage;
  }

  /** Opens the socket unless it is open, and less often each time that this fails. */
  connect() {
    if (this.#socket || Date.now() < this.#retryAt) return;
    this.#socket = new WebSocket(this.#url);
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    this.#socket.onclose = () => {
      [this.#socket, this.#heardAt, this.#retryAt] = [null, 0, Date.now() + this.#pause];
      this.#pause = Math.min(2 * this.#pause, LONGEST_PAUSE);
    };
  }

  /** Whether these rows, the open one's other languages or the people shown may have changed. */
  concern(rows, openRow) {
    if (this.#mustAsk || Date.now() > this.#heardAt + SILENCE) return true;
    const isStale = ({ dataset: { id, version } }) => !this.#asked.has(id) || this.#versions.get(id) > Number(version);
    const { id: openId, position: open } = openRow?.dataset ?? {};
    const isNear = (position) => this.showsEveryone || rows.some((row) => row.dataset.position === position);
    return (
      rows.some(isStale) ||
      [...this.#changed].some(([id, position]) => position === open && id !== openId) ||
      this.#moves.some(isNear)
    );
  }

  /** Call just before asking about these rows. */
  settle(rows) {
    for (const { dataset } of rows) {
      this.#asked.add(dataset.id);
      this.#versions.delete(dataset.id);
    }
    this.#changed.clear();
    [this.#moves, this.#mustAsk] = [[], false];
  }

  /** After this, every row is asked about again. */
  forget() {
    this.#asked.clear();
    this.#versions.clear();
    this.#mustAsk = true;
  }

  #receive({ listening, everything, targets = [], moves = [] }) {
    this.#heardAt = listening ? Date.now() : 0;
    if (listening) this.#pause = 1000;
    if (everything) this.forget();
    for (const [id, version, position] of targets) {
      if (this.#asked.has(String(id))) this.#versions.set(String(id), version);
      this.#changed.set(String(id), String(position));
    }
    this.#moves = [...new Set([...this.#moves, ...moves.map(String)])];
    if (!document.hidden) this.#onMessage();
  }
}
