import type { Ownership } from '@belfry/cluster';
import { doubtForMs, leastJumpMs, noteTime } from '@belfry/store';
import type { Stop } from '@belfry/tasks';
import type { Context } from '../context.ts';
import type { Mailboxes } from '../deliver/mailboxes.ts';

/** Reports a clock that jumps or is wrong, and mends what was judged by the wrong time. */
export function watchClocks(context: Context, mailboxes: Mailboxes, ownership: Ownership): Stop {
  const { database, tasks } = context;
  const { clock } = database.watch;
  const jump = tasks.named("believe the database's clock", {
    failed: "The database's clock has jumped",
    recovered: "The database's clock is believed again",
  });
  const skew = tasks.named("agree with the database's clock", {
    failed: "This machine's clock differs from the database's",
    recovered: "This machine's clock agrees with the database's again",
  });

  function report(): void {
    const { doubtedMs } = clock;
    const waits =
      doubtedMs > 0 ? `. Expiry waits ${spanOf(doubtForMs)} to see whether that lasts` : '';
    const cause = `Since a node last saw it, it is ${wayOf(doubtedMs)}${waits}`;
    jump.set('jump', doubtedMs === 0 ? undefined : cause);
    const skewMs = Date.now() - clock.now();
    const isSkewed = doubtedMs === 0 && Math.abs(skewMs) >= leastJumpMs;
    skew.set(
      'skew',
      isSkewed
        ? `It is ${wayOf(skewMs)}, so others may refuse the tokens that this node signs`
        : undefined,
    );
  }

  clock.on('jumped', (ms) => {
    report();
    if (ms > 0) return;
    // Mailboxes have passed over what seemed to have expired, and claims now lie in the future.
    mailboxes.rereadAll();
    ownership.setBack(clock.now() * 1_000);
    void tasks.attempt('note the time', () => noteTime(database));
  });
  return tasks.repeat('compare clocks', 5_000, () => Promise.resolve(report()));
}

function wayOf(ms: number): string {
  return `${spanOf(Math.abs(ms))} ${ms > 0 ? 'ahead' : 'behind'}`;
}

function spanOf(ms: number): string {
  const minutes = Math.round(ms / 60_000);
  if (minutes < 90) return `${minutes} min`;
  return minutes < 48 * 60
    ? `${Math.round(minutes / 60)} hours`
    : `${Math.round(minutes / 1_440)} days`;
}
