import { openings, subjectOf, subjectOfNode, tickSubject, type Notice } from '@belfry/cluster';
import { beginRound, finishRound, isAhead } from '@belfry/store';
import type { Removal, Round, WindowPage } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import { announce } from '../route/announce.ts';
import { Echoes, markOf } from './echoes.ts';

/**
 * Signals again whatever was committed a second or two ago and is still stored, in case its first
 * notice was lost. A lease of one round keeps two nodes from both doing so.
 */
export function startRepair(context: Context): Stop {
  const { database, bus, chores } = context;
  const echoes = new Echoes(bus, database, chores.node);
  const stop = chores.add({
    name: 'repair',
    pauseMs: 1_000,
    // A notice can be lost only to a commit or a failure, and either ends the rest.
    restingMs: 60_000,
    async run() {
      // A node that has trouble with the bus leaves the round to one that has none.
      const round = bus.whole && (await bus.flush()) && (await beginRound(database));
      if (!round || !(await publishRound(context, round, echoes))) return { declined: true };
      await finishRound(database, round);
      return {};
    },
  });
  return () => {
    echoes.close();
    return stop();
  };
}

/** The notices that tell mailboxes of what a window holds, each with whom it is for. */
export function* signalsOf(page: WindowPage): Generator<Removal & { notice: Notice }> {
  for (const { id, setId, seq } of page.waiting) {
    yield { id, setId, notice: { kind: 'signal', subscriptionId: id, seq } };
  }
  for (const { id, setId } of page.removals) yield { id, setId, notice: { kind: 'removed', id } };
}

/** With a tick on each side, a node that heard both has heard all between. */
async function publishRound(context: Context, round: Round, echoes: Echoes): Promise<boolean> {
  const { bus, database, chores } = context;
  const { at, from, upTo, current, split } = round;
  const mark = markOf(database, current);
  const tick = { kind: 'tick', number: 2 * round.number, mark } as const;
  const report = { at, upTo, split, runner: chores.node, first: echoes.unasked };
  const resumptions = echoes.resumptions;

  for (const { subject } of openings) announce(context, subject, { ...tick, reread: false });
  // Before any signal, so that only echoes which came before them all count.
  for (const { node, late } of echoes.of(markOf(database, upTo))) {
    announce(context, subjectOfNode(node), { kind: 'echo heard', mark, late });
  }
  for (const { id, setId, notice } of signalsOf(round)) {
    announce(context, subjectOf(setId, id), notice);
    // NATS hides a banned subject from the monitor of a set with no error, so there is a second way.
    if (setId !== null && setId !== id) announce(context, subjectOf(setId, setId), notice);
  }
  const taken = (await bus.flush()) && bus.whole && echoes.resumptions === resumptions;
  // A restored database has the snapshots of another server.
  const carriesAll = round.rest === undefined && !isAhead(from, upTo) && !isAhead(upTo, current);
  const closing = { ...tick, number: tick.number + 1, reread: !(taken && carriesAll), report };
  echoes.expect(mark);
  return announce(context, tickSubject, closing) && (await bus.flush()) && bus.whole;
}
