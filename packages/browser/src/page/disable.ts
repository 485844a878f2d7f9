import { entryOf, keepEntry } from '../kept/storage.ts';
import { withdraw } from '../kept/subscription.ts';
import { inTurn, warn, within } from '../kept/waiting.ts';
import { BelfryError } from './errors.ts';
import { registrationAt, scopesOf } from './registration.ts';
import { obstacle } from './support.ts';
import type { WorkerOption } from './types.ts';

const browserWithinMs = 10_000;

/**
 * Turns notifications off in this browser, and closes those that are shown. It needs no token. The
 * subscription is ended both in the browser and at Belfry, and it rejects only if neither worked.
 */
export async function disable({ worker }: WorkerOption = {}): Promise<void> {
  if (obstacle()) return;
  const ended = await inTurn(async () => Promise.all((await scopesOf(worker)).map(end)));
  if (ended.includes(false)) throw new BelfryError('belfry_unreachable');
}

async function end(scope: string): Promise<boolean> {
  const enrolment = (await entryOf(scope).catch(warn))?.enrolment;
  // First, so that the worker does not take the end of the subscription for a loss to repair.
  await keepEntry(scope).catch(warn);
  const ways = await Promise.all([
    within(browserWithinMs, endInBrowser(scope)).then(() => true, warn),
    enrolment && withdraw(enrolment),
  ]);
  return !enrolment || ways.includes(true);
}

async function endInBrowser(scope: string): Promise<void> {
  const registration = await registrationAt(scope);
  if (!registration) return;
  for (const shown of await registration.getNotifications()) shown.close();
  await (await registration.pushManager.getSubscription())?.unsubscribe();
}
