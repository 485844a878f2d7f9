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
  const response = await fetch(url, { signal: AbortSignal.timeout(answerWithinMs) });
  if (response.ok) return (await response.json()) as Answer;
  // A proxy in front has error pages of its own.
  const isOurs = response.headers.get('content-type') === 'application/json';
  const { detail } = isOurs ? ((await response.json()) as { detail?: string }) : {};
  throw new Refused(response.status, detail ?? `The status was ${response.status}.`);
}

interface Watched<Answer> {
  everyMs: number;
  ask: () => Promise<Answer>;
  show: (answer: Answer) => void;
  fail: (error: Error) => void;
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
    const { everyMs, ask, show, fail } = this.#watched;
    const began = performance.now();
    const report = await ask().then(
      (answer) => () => show(answer),
      (error: unknown) => () => fail(error as Error),
    );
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
