import { NotFound, type ResponseOf } from '@belfry/cluster';
import { spans } from '@belfry/console';
import { bucketsOf } from './latencies.ts';

/** All but `connections` is counted since the start. */
interface Reading {
  totals: Record<string, number>;
  refusals: Record<string, number>;
  accept: ArrayLike<number>;
  delivery: ArrayLike<number>;
  connections: number;
}

interface Gauges {
  /** A clock that all nodes share, so that their steps line up. */
  now(): number;
  backlog(): number | undefined;
  read(): Reading;
}

/** The beginning of a step. What happened in it is the difference to the next mark. */
interface Mark {
  at: number;
  reading: Reading;
  backlog?: number;
}

type Period = NonNullable<ResponseOf<'History'>['day']>;

const nothing: Reading = { totals: {}, refusals: {}, accept: [], delivery: [], connections: 0 };

/** What this node has counted over time, in a fixed number of steps for each span. */
export class History {
  readonly #gauges: Gauges;
  readonly #tracks = Object.values(spans).map((span) => ({ ...span, marks: new Array<Mark>() }));
  #timer: NodeJS.Timeout | undefined;

  constructor(gauges: Gauges) {
    this.#gauges = gauges;
    this.#tick();
  }

  of(stepSeconds: number): ResponseOf<'History'> {
    this.#advance();
    const marks = this.#marksOf(stepSeconds);
    const start = { at: this.#gauges.now() - process.uptime() * 1_000, reading: nothing };
    const [dayBegan = start] = this.#marksOf(spans.day.stepSeconds);
    const latest = this.#gauges.read();
    return {
      // A bucket of the control API holds 32 bits, which a long life could overflow.
      sinceStart: periodOf(start, { ...latest, accept: [], delivery: [] }),
      day: periodOf(dayBegan, latest),
      steps: marks.map((mark, index) => ({
        ...periodOf(mark, marks[index + 1]?.reading ?? latest),
        backlog: mark.backlog,
      })),
    };
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #marksOf(stepSeconds: number): Mark[] {
    const track = this.#tracks.find((one) => one.stepSeconds === stepSeconds);
    if (track) return track.marks;
    const kept = this.#tracks.map((one) => one.stepSeconds).join(', ');
    throw new NotFound(`There are no steps of ${stepSeconds} s. Ask for one of ${kept}.`);
  }

  /** On the full second, or a steady rate would show as steps of four seconds and of six. */
  #tick(): void {
    this.#advance();
    this.#timer = setTimeout(() => this.#tick(), Math.ceil(1_000 - (this.#gauges.now() % 1_000)));
  }

  #advance(): void {
    const now = this.#gauges.now();
    const backlog = this.#gauges.backlog();
    let reading: Reading | undefined;
    for (const track of this.#tracks) {
      const stepMs = track.stepSeconds * 1_000;
      const at = now - (now % stepMs);
      let mark = track.marks.at(-1);
      // A clock that is set back by up to a step prolongs the latest one.
      if (!mark || mark.at < at || mark.at > at + stepMs) {
        mark = { at, reading: mark ? (reading ??= this.#gauges.read()) : nothing };
        // After a greater leap back, the steps that now lie ahead become this one.
        mark.reading = track.marks.find((one) => one.at >= at)?.reading ?? mark.reading;
        const isKept = (one: Mark): boolean => one.at < at && one.at > at - track.steps * stepMs;
        track.marks = [...track.marks.filter(isKept), mark];
      }
      if (backlog !== undefined) mark.backlog = Math.max(mark.backlog ?? 0, backlog);
    }
  }
}

function periodOf({ at, reading: first }: Mark, last: Reading): Period {
  const growthOf = (name: 'totals' | 'refusals'): Record<string, number> =>
    Object.fromEntries(
      Object.entries(last[name])
        .map(([key, count]) => [key, count - (first[name][key] ?? 0)] as const)
        .filter(([, count]) => count > 0),
    );
  const latencyOf = (name: 'accept' | 'delivery'): Period['acceptLatency'] =>
    bucketsOf((index) => (last[name][index] ?? 0) - (first[name][index] ?? 0));
  return {
    beganAt: at,
    totals: growthOf('totals'),
    refusals: growthOf('refusals'),
    acceptLatency: latencyOf('accept'),
    deliveryLatency: latencyOf('delivery'),
    connections: last.connections,
  };
}
