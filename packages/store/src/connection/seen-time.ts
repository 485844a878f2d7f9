import type { Database } from '../database.ts';

const gap = `greatest(now() - seen_at, seen_at - now())`;

const note = {
  name: 'note-time',
  routine: true,
  text: `
    update belfry.clock set seen_at = now(),
      last_gap_at = case when ${gap} > interval '1 hour' then now() else last_gap_at end,
      unseen = case
        when ${gap} > interval '1 hour' then unseen + ${gap}
        when now() - last_gap_at > interval '60 days' then interval '0'
        else unseen end
    where now() < $1 and ${gap} > interval '10 minutes'`,
};

const read = {
  name: 'read-time',
  flushless: true,
  text: 'select seen_at as "seenAt" from belfry.clock',
};

/** A shorter stop is usual, and a wrong clock is seldom wrong by less. */
const usualStopMs = 24 * 60 * 60_000;

/** SQL for the time up to which idleness counts. It is null until a gap has been noted. */
export const idleUntil = `(
  select now() - unseen from belfry.clock where ${gap} <= interval '1 hour' limit 1
)`;

/** Notes that time has passed, or that it has leapt. It writes once in ten minutes. */
export async function noteTime(database: Database): Promise<void> {
  await database.query(note, [database.watch.clock.ceiling]);
}

/** A node that starts in the middle of a jump has only the last note to go by. */
export async function doubtUnseenTime(database: Database): Promise<void> {
  const { clock } = database.watch;
  const { seenAt } = await database.queryRow<{ seenAt: number }>(read);
  if (clock.now() - seenAt > usualStopMs) clock.doubt(clock.now() - seenAt);
}
