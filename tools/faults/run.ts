import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../tests/support/wait.ts';
import { followFalseAlarms } from './alarms.ts';
import { isReachable } from './judge-deliveries.ts';
import { Scene } from './scene.ts';

const stored = `
  select (select count(*) from belfry.messages) + (select count(*) from belfry.receipts) as count`;

/**
 * Runs some faults at once, under a load of at least `messages`. Then it waits for all that is owed,
 * and judges the ledger.
 */
export async function runFaults(rig, load, faults, { messages, outageMs, settleMs = 20_000 }) {
  const target = load.total + messages;
  load.start();
  const { ledger, agents } = load;
  const falseAlarms = followFalseAlarms(rig.nodes, ledger.timeline);
  let healedAt;
  try {
    // These have to come again, and must hold nothing up meanwhile.
    await load.probe({ ttl: 3_600, ignored: 1 }, { agents: agents.slice(0, 4) });
    await load.accepted(messages / 3);
    const scenes = faults.map(() => Object.assign(new Scene(rig, load, outageMs), { messages }));
    const recovering = await inflict(faults, scenes, load);
    healedAt = performance.now();
    await recover(rig, load);
    for (const end of recovering) end();

    // Only NATS can carry a TTL of 0, so these show that every monitor has its place there again.
    await until(() => agents.every((agent) => isReachable(agent, ledger.timeline)));
    await load.probe({ ttl: 0 });
    await load.accepted(Math.max(target - load.total, messages / 6));
  } finally {
    await load.stop();
  }
  await settle(rig, ledger, settleMs);
  for (const complaint of [...rig.sessions.take(), ...falseAlarms()]) ledger.complain(complaint);
  return { violations: ledger.violations(), ...ledger.figures(healedAt) };
}

/** All begin before any ends. Returns the ways to tell the ledger that their aftermath is over. */
async function inflict(faults, scenes, load) {
  const { timeline } = load.ledger;
  for (const [n, fault] of faults.entries()) await fault.prepare?.(scenes[n]);
  const lasting = [];
  for (const [n, fault] of faults.entries()) {
    lasting.push(fault.kinds.map((kind) => timeline.fault(kind)));
    scenes[n].mark();
    await fault.begin?.(scenes[n]);
  }
  // Nothing follows these soon, so no gap in the numbers can reveal their loss.
  const probing = load.probe({ ttl: 3_600 });
  const recovering = await Promise.all(
    faults.map(async ({ kinds, during = (scene) => scene.lasted(), end }, n) => {
      try {
        await during(scenes[n]);
      } finally {
        await end?.(scenes[n]);
      }
      const aftermath = kinds.map((kind) => timeline.aftermath(kind));
      for (const over of lasting[n]) over();
      return aftermath;
    }),
  );
  load.expiring = false;
  await probing;
  return recovering.flat();
}

/** Waits until every node is healthy, and every agent has one monitor. */
async function recover(rig, { parties, ledger }) {
  await rig.healthy().catch(({ message }) => ledger.complain(message));
  await Promise.all(parties.map((party) => party.attached()));
  const left = () => parties.flatMap(({ abandoned }) => [...abandoned]);
  if (await comesTrue(() => left().length === 0, 15_000)) return;
  ledger.complain(`${left().length} monitors that had been replaced were not ended`);
  for (const connection of left()) connection.destroy();
}

/** With nothing left in the database, whatever reaches the next ledger is of that ledger. */
async function settle(rig, ledger, limitMs) {
  const count = async () => Number((await rig.primary.sql(stored))[0].count);
  await comesTrue(async () => ledger.settled && (await count()) === 0, limitMs);
  const left = await count();
  if (left > 0) ledger.complain(`${left} messages and receipts stayed in the database`);
}

async function comesTrue(condition, limitMs) {
  const deadline = performance.now() + limitMs;
  while (performance.now() < deadline) {
    if (await condition()) return true;
    await sleep(100);
  }
  return false;
}
