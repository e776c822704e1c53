/** The steps that the student has finished. They are kept in the browser, and sent nowhere. */

const KEY = "psipm finished steps";

export class Progress {
  /** @type {Set<string>} */
  #finished = new Set();
  #storage;

  /** @param {() => Pick<Storage, "getItem" | "setItem">} storage It may throw, if it is blocked. */
  constructor(storage = () => localStorage) {
    this.#storage = storage;
    this.#read();
  }

  /**
   * @param {string} lesson
   * @param {number} step
   */
  has(lesson, step) {
    return this.#finished.has(`${lesson} ${step}`);
  }

  /**
   * @param {string} lesson
   * @param {number} step
   */
  add(lesson, step) {
    this.#read(); // another tab may have added steps
    this.#finished.add(`${lesson} ${step}`);
    this.#write();
  }

  clear() {
    this.#finished.clear();
    this.#write();
  }

  #read() {
    try {
      this.#finished = new Set(JSON.parse(this.#storage().getItem(KEY) ?? "[]"));
    } catch {
      // The storage is blocked or damaged. Progress then lasts as long as the page.
    }
  }

  #write() {
    try {
      this.#storage().setItem(KEY, JSON.stringify([...this.#finished]));
    } catch {
      // As in #read.
    }
  }
}
