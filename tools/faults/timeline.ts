/**
 * When faults lasted, and when readers were not connected to a living node. A timeline that is told
 * nothing has no fault, and every reader connected. Times are `performance.now()`.
 */
export class Timeline {
  #faults = [];
  #absences = new Map();

  /**
   * Notes that a fault begins, and returns the way to say that it is over. The kinds are `postgres`
   * (it does not answer), `nats`, `redis`, `node` (one is dead or frozen) and `agents` (they move).
   */
  fault(kind) {
    return this.#open({ kind, mended: false });
  }

  /** The same for the time from a fault's end until all are healthy. It never stops the clock. */
  aftermath(kind) {
    return this.#open({ kind, mended: true });
  }

  disconnected(reader, at = performance.now()) {
    if (!this.#absences.has(reader)) this.#absences.set(reader, []);
    const absences = this.#absences.get(reader);
    if (absences.at(-1)?.to !== Infinity) absences.push({ from: at, to: Infinity });
  }

  connected(reader, at = performance.now()) {
    const absence = this.#absences.get(reader)?.at(-1);
    if (absence?.to === Infinity) absence.to = at;
  }

  /** Whether a fault of one of these kinds, or of any, is still to be mended. */
  lasts(kinds = undefined) {
    return this.#of(kinds).some(({ mended, to }) => !mended && to === Infinity);
  }

  /** Whether a fault of one of these kinds, or of any, or its aftermath touched a span of time. */
  disturbed(from, to, kinds = undefined) {
    return this.#of(kinds).some(touching(from, to));
  }

  wasAway(reader, from, to) {
    return this.#absences.get(reader)?.some(touching(from, to)) ?? false;
  }

  /**
   * The clock of the promises: how much of a span PostgreSQL answered and all of `readers` were
   * connected. Nothing else stops it.
   */
  countedMs(from, to, readers = []) {
    const outages = this.#of(['postgres']).filter(({ mended }) => !mended);
    const pauses = [...outages, ...readers.flatMap((reader) => this.#absences.get(reader) ?? [])];
    let [counted, reached] = [0, from];
    for (const pause of pauses.filter(touching(from, to)).sort((a, b) => a.from - b.from)) {
      counted += Math.max(0, pause.from - reached);
      // What has not ended excuses the past, and not the future.
      reached = Math.max(reached, Math.min(pause.to, performance.now()));
    }
    return counted + Math.max(0, to - reached);
  }

  #of(kinds) {
    return kinds ? this.#faults.filter(({ kind }) => kinds.includes(kind)) : this.#faults;
  }

  #open(fault) {
    this.#faults.push(Object.assign(fault, { from: performance.now(), to: Infinity }));
    return () => void (fault.to = Math.min(fault.to, performance.now()));
  }
}

function touching(from, to) {
  return (period) => period.from <= to && period.to >= from;
}
