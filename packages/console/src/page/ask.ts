import { changeSteadily } from './steady.ts';

const answerWithinMs = 15_000;
/** A slow answer is followed by a pause this many times as long. */
const restFactor = 4;

/** The node answered, and the message is its reason. */
export class Refused extends Error {
  readonly status: number;

  constructor(status: number, detail: string) {
    super(detail);
    this.status = status;
  }
}

export async function ask<Answer>(
  name: string,
  query: Record<string, string> = {},
): Promise<Answer> {
  const url = `console/${name}?${new URLSearchParams(query).toString()}`;
  const signal = AbortSignal.timeout(answerWithinMs);
  // A browser's own words, such as "Failed to fetch", tell an operator nothing.
  const lost = (): never => {
    const silence = `No answer came within ${answerWithinMs / 1_000} s.`;
    throw new Error(signal.aborted ? silence : 'The connection failed.');
  };
  const response = await fetch(url, { signal }).catch(lost);
  // A proxy in front has error pages and logins of its own.
  if (response.headers.get('content-type') !== 'application/json') {
    throw new Error(`Something else than Belfry answered, with the status ${response.status}.`);
  }
  const answer: unknown = await response.json().catch(lost);
  if (response.ok) return answer as Answer;
  const { detail = `The status was ${response.status}.` } = answer as { detail?: string };
  throw new Refused(response.status, detail);
}

interface Watched<Answer> {
  everyMs: number;
  ask: () => Promise<Answer>;
  show: (answer: Answer) => void;
  fail: (error: Error) => void;
  /** A silence this long counts as a failure until the answer comes. */
  patienceMs?: number;
}

/** Keeps a part of the page fresh. */
export class Watch<Answer> {
  readonly #watched: Watched<Answer>;
  /** Tells the answer to the latest question from those that it has overtaken. */
  #round = 0;
  #timer: number | undefined;

  constructor(watched: Watched<Answer>) {
    this.#watched = watched;
  }

  /** Asks at once, and from then on. */
  start(): void {
    this.stop();
    void this.#refresh(this.#round);
  }

  stop(): void {
    this.#round++;
    clearTimeout(this.#timer);
  }

  async #refresh(round: number): Promise<void> {
    const { everyMs, ask, show, fail, patienceMs } = this.#watched;
    const began = performance.now();
    const silence = patienceMs && setTimeout(() => fail(new Error('It is silent.')), patienceMs);
    const report = await ask().then(
      (answer) => () => show(answer),
      (error: unknown) => () => fail(error as Error),
    );
    clearTimeout(silence);
    if (round !== this.#round) return;
    this.#rest(Math.min(15 * everyMs, Math.max(everyMs, restFactor * (performance.now() - began))));
    changeSteadily(() => {
      if (round === this.#round) report();
    });
  }

  #rest(ms: number): void {
    // A forgotten tab should cost the cluster nothing.
    this.#timer = setTimeout(() => (document.hidden ? this.#rest(1_000) : this.start()), ms);
  }
}
