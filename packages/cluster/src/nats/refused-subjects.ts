import { probeSubjects } from '../notice.ts';

/** With this many, every subject counts as refused: each refusal is costly to the client. */
const capacity = 200;
const probedAtOnce = 16;

/** The subjects on which the server has lately refused to publish. */
export class RefusedSubjects {
  /** What the server first said, for as long as it refuses anything. */
  fault: string | undefined;
  /** Each with the number of the probe during which it was last refused. */
  readonly #subjects = new Map<string, number>();
  #probes = 0;

  has(subject: string): boolean {
    return this.#subjects.has(subject) || this.#subjects.size >= capacity;
  }

  add(cause: string, subject: string): void {
    this.fault ??= cause;
    if (this.#subjects.size < capacity || this.#subjects.has(subject)) {
      this.#subjects.set(subject, this.#probes);
    }
  }

  /**
   * Tries each kind of subject, so that a refusal shows with no traffic, and some of those that were
   * refused. Forgets all that are not refused again.
   */
  async probe(send: (subject: string) => void, flush: () => Promise<boolean>): Promise<void> {
    const probe = ++this.#probes;
    const again = [...this.#subjects.keys()].slice(0, probedAtOnce);
    for (const subject of new Set([...Object.values(probeSubjects), ...again])) send(subject);
    if (!(await flush())) return;
    for (const [subject, last] of this.#subjects) if (last < probe) this.#subjects.delete(subject);
    if (this.#subjects.size === 0) this.fault = undefined;
  }
}
