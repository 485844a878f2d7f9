import { openings, subjectOfNode, type Listener, type Tick } from '@belfry/cluster';
import type { Context } from '../context.ts';
import { isOwnMark, markOf } from './echoes.ts';

/** All that a snapshot sees has been signalled here. `at` is its time, as `performance.now()`. */
export interface Position {
  snapshot: string;
  at: number;
}

export interface HeardRound {
  number: number;
  /** Present if every signal that the round had for this node has surely come. */
  upTo: Position | undefined;
  /** Whether this node and the one that ran the round hear each other, on every kind of subject. */
  reached: boolean;
  split: boolean;
  unmarked?: true;
}

/** What has come of a round before its closing tick. */
interface Opened {
  mark: string;
  /** Of its opening ticks. */
  count: number;
  /** What its runner has said of this node's echo. */
  echo?: 'in time' | 'late';
}

/**
 * Judges each round of repair that this node hears, and answers its runner with an echo.
 *
 * A round counts as heard if both ticks came, the node's own server has refused nothing since the
 * round before, and the runner has said that this node's echo of that one had arrived. The first
 * tick goes out on each kind of subject, since NATS can pass one kind and drop another. `CatchUp`
 * adds that the round is the next in order, and ended less than 4 s ago.
 *
 * The window of a round ends before the previous round is published. So a mailbox that is younger
 * than this node's echo of that one has read all of the window by itself. For an older one, the
 * echo shows that its subscription had reached the runner's server, since NATS spreads a node's
 * subscriptions in order with what it publishes. A new runner has no echoes yet, so every node
 * reads its first window from the database.
 */
export function followTicks(
  { bus, database, chores: { node } }: Context,
  heard: (round: HeardRound) => void,
): () => void {
  let opened: Opened = { mark: '', count: 0 };
  let echoed: { mark: string; at: number } | undefined;
  bus.onResumed(() => (echoed = undefined));

  function judge({ number: tick, reread, mark, report }: Tick, { count, echo }: Opened): void {
    const number = (tick - 1) / 2;
    if (mark === undefined || !report) {
      return heard({ number, upTo: undefined, reached: true, split: false, unmarked: true });
    }
    const { upTo: snapshot, runner, first, split } = report;
    const onAllSubjects = count >= openings.length;
    const expected = bus.whole && echoed?.mark === markOf(database, snapshot) ? echoed : undefined;
    const complete = onAllSubjects && !reread && echo === 'in time';
    const upTo = complete && expected ? { snapshot, at: expected.at } : undefined;
    const reached = onAllSubjects && (first || echo !== undefined);

    const age = Math.max(0, database.watch.clock.now() - report.at);
    const sent = bus.publish(subjectOfNode(runner), { kind: 'echo', node, mark });
    echoed = sent && bus.whole ? { mark, at: performance.now() - age } : undefined;
    heard({ number, upTo, reached, split });
  }

  const listener: Listener = {
    hear(notice): void {
      if (notice.kind !== 'tick' && notice.kind !== 'echo heard') return;
      const { mark = '' } = notice;
      if (mark !== '' && !isOwnMark(database, mark)) return;
      const soFar = opened.mark === mark ? opened : { mark, count: 0 };
      if (notice.kind === 'echo heard')
        opened = { ...soFar, echo: notice.late ? 'late' : 'in time' };
      else if (notice.number % 2 === 0) opened = { ...soFar, count: soFar.count + 1 };
      // A turn later, when the bus knows of any refusal that came before it.
      else setImmediate(judge, notice, soFar);
    },
  };
  const patterns = [...openings.map(({ pattern }) => pattern), subjectOfNode(node)];
  const stops = patterns.map((pattern) => bus.subscribe(pattern, listener));
  return () => {
    for (const stop of stops) stop();
  };
}
