import { firstId, forgetInvitation, revokeInvitation, setsAfter } from '@belfry/store';
import type { Database } from '@belfry/store';
import type { Subscriptions } from '../subscribe/subscriptions.ts';

/** With one more step, well within what `belfry admin` waits for an answer. */
const workForMs = 1_000;
const setsAtOnce = 100;

/** Ends an invitation, and removes its devices for about a second. Nothing if there is none such. */
export async function revoke(
  database: Database,
  subscriptions: Subscriptions,
  name: string,
): Promise<{ removed: number; done: boolean } | undefined> {
  const id = await revokeInvitation(database, name);
  if (id === undefined) return undefined;
  const until = performance.now() + workForMs;
  let removed = 0;
  for (let after = firstId; performance.now() < until;) {
    const setIds = await setsAfter(database, after, setsAtOnce, [name]);
    const last = setIds.at(-1);
    if (last === undefined) {
      await forgetInvitation(database, id);
      return { removed, done: true };
    }
    await subscriptions.removeAll(setIds, []);
    removed += setIds.length;
    after = last;
  }
  return { removed, done: false };
}
