// A tier runs whole or not at all, so a run fails if a test has left itself out.
export default class NoSkips {
  #error;

  constructor({ testNamePattern }) {
    this.isFiltered = Boolean(testNamePattern);
  }

  onRunComplete(_, { numPendingTests, numTodoTests }) {
    const count = numPendingTests + numTodoTests;
    if (this.isFiltered || count === 0) return;
    this.#error = new Error(`Skipped tests: ${count}. Put each in a tier that has what it needs.`);
    console.error(this.#error.message);
  }

  getLastError() {
    return this.#error;
  }
}
