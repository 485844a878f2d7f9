import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../../tests/support/wait.ts';
import { seed, seeded } from '../seeded.ts';
import { NotifyLoad } from './load.ts';

const settleMs = 120_000;

/**
 * Inflicts a fault on two announcements, of which one is cancelled, and on a stream of notifications
 * for single users. Then it waits for all that is owed, and judges the ledger. `tamper` is for
 * showing that the judge can fail.
 */
export async function runNotifyFault(rig, fault, { subscriptions, outageMs, tamper = undefined }) {
  const load = await NotifyLoad.create(rig, seeded(seed), subscriptions);
  const { ledger, site, receiver } = load;
  ledger.excusesRepeats = !fault.isClean;
  // The announcement is to last, and to have pushes on their way when the fault begins.
  for (const service of rig.services) service.delayMs = 150;
  let isSending = true;
  const singles = (async () => {
    while (isSending) await Promise.all([load.send(load.anyUser()), sleep(100)]);
  })();

  let healedAt;
  try {
    const [, unwanted] = [await load.send(), await load.send(undefined, ['cancelled'])];
    const taken = () => rig.services.reduce((sum, service) => sum + service.taken.length, 0);
    await until(() => taken() >= subscriptions / 4, 'a quarter to have left', settleMs);
    await Promise.all([
      fault.inflict({ ...rig, receiver, lasted: (ms = outageMs) => sleep(ms) }),
      load.insist(204, 'DELETE', `/notifications/${unwanted.id}`),
    ]);
    healedAt = performance.now();
    for (const service of rig.services) service.delayMs = 0;
  } finally {
    isSending = false;
    await singles;
  }

  const read = ({ id }) => load.insist(200, 'GET', `/notifications/${id}`);
  for (const entry of ledger.notifications.values()) {
    const isOver = ({ state, counts }) => state !== 'sending' && counts.pending === 0;
    await until(async () => isOver(await read(entry)), `${entry.number} to end`, settleMs);
  }
  await load.reported();
  await tamper?.();
  const events = () => rig.deployment.sql('select from belfry.notify_events limit 1');
  await until(async () => (await events()).length === 0, 'the last event', settleMs);
  for (const entry of ledger.notifications.values()) {
    entry.summary = await read(entry);
    entry.deliveries = await site.deliveries(entry.id, { limit: '1000' });
  }
  for (const { violations } of [...rig.services, receiver]) {
    for (const violation of violations) ledger.complain(`refused: ${JSON.stringify(violation)}`);
  }
  return { violations: ledger.violations(), ...ledger.figures(healedAt) };
}
