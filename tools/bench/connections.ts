import { setTimeout as sleep } from 'node:timers/promises';
import { totalsOf } from '../../tests/support/belfry/control.ts';
import { builds } from './builds.ts';
import { startBelfry, startFloor } from './contestants.ts';
import { alternate, crowdOn, measure, median, printTable, receivers, spread } from './measure.ts';
import { residentMemoryOf, settledMemoryOf } from './processes.ts';

const many = 15_000;
const idleSeconds = 10;
/** The warm-up reaches every receiver, and the rest every one twice. */
const warmedUp = { warmUpSeconds: 6, seconds: 10 };

/** Each statement of Belfry is a transaction of its own. */
async function transactionsWhileIdle({ deployment }) {
  const count = async () =>
    Number((await deployment.sql('select sum(xact_commit) as n from pg_stat_database'))[0].n);
  // A server reports its counts within a second of being busy, or else within ten.
  await sleep(11_000);
  const before = await count();
  await sleep(idleSeconds * 1000);
  return ((await count()) - before) / idleSeconds;
}

/** Grows a crowd, and returns the KiB that each new connection has taken. */
async function memoryOfGrowing({ child }, crowd) {
  // The first connections also pay for code that is loaded and compiled once.
  const before = await settledMemoryOf(child);
  await crowd.growTo(many);
  return ((await settledMemoryOf(child)) - before) / (many - receivers);
}

/** An idle WebSocket under TLS, on Bun. */
export async function memory() {
  const contestant = await startBelfry('single', builds.bun);
  const crowd = await crowdOn(contestant);
  const kib = await memoryOfGrowing(contestant, crowd);
  crowd.drop();
  await contestant.stop();
  return { targets: [['KiB for an idle WebSocket under TLS, on Bun', kib, '≤', 14]] };
}

/** One process from fresh: the memory that more connections take, and then what they cost it. */
async function crowded(start, transport) {
  const contestant = await start();
  const isStandard = contestant.deployment && transport === 'websocket';
  const crowd = await crowdOn(contestant, transport);
  const result = { memory: await memoryOfGrowing(contestant, crowd) };

  if (transport === 'websocket') Object.assign(result, await crowd.reconnect());
  if (isStandard) {
    result.amongMany = (await measure(contestant, crowd, warmedUp)).perSecond;
  }
  crowd.drop();
  if (isStandard) {
    const few = await crowdOn(contestant);
    result.amongFew = (await measure(contestant, few, warmedUp)).perSecond;
    few.drop();
  }
  await contestant.stop();
  return result;
}

/** Memory, throughput and reconnecting with 15,000 connections. */
export async function connections() {
  const single = () => startBelfry('single');
  const results = await alternate({
    'Belfry, WebSocket': () => crowded(single, 'websocket'),
    'Floor, WebSocket': () => crowded(startFloor, 'websocket'),
    'Belfry, HTTP/2': () => crowded(single, 'push'),
    'Floor, HTTP/2': () => crowded(startFloor, 'push'),
  });
  const cell = (all, figure, digits) =>
    figure in all[0] ? spread(all, (one) => one[figure], digits) : '';
  printTable(
    [
      '15,000 connections',
      'KiB each',
      'Reconnects a second',
      'Retries',
      'Messages a second',
      'The same with 1,000',
    ],
    Object.entries(results).map(([name, all]) => [
      name,
      cell(all, 'memory', 1),
      ...['perSecond', 'retries', 'amongMany', 'amongFew'].map((figure) => cell(all, figure)),
    ]),
  );

  const of = (name, figure) => median(results[name], (one) => one[figure]);
  const overFloor = (transport) =>
    of(`Belfry, ${transport}`, 'memory') - of(`Floor, ${transport}`, 'memory');
  return {
    targets: [
      ['KiB over the floor for an idle WebSocket', overFloor('WebSocket'), '≤', 5],
      ['KiB over the floor for an idle HTTP/2 monitor', overFloor('HTTP/2'), '≤', 5],
      [
        'Throughput with 15,000 receivers, × the standard load',
        of('Belfry, WebSocket', 'amongMany') / of('Belfry, WebSocket', 'amongFew'),
        '≥',
        0.8,
      ],
      [
        '15,000 reconnecting at once, × the floor',
        of('Belfry, WebSocket', 'perSecond') / of('Floor, WebSocket', 'perSecond'),
        '≥',
        0.6,
      ],
    ],
  };
}

const backEndMemoryOf = ({ deployment: { nats, redis } }) =>
  [nats, redis].map(({ child }) => (residentMemoryOf(child) / 1024).toFixed(1));

/** What idle connections ask of the back ends: a cluster with none beside one with 15,000. */
export async function idle() {
  const [empty, full] = [await startBelfry('split'), await startBelfry('split')];
  const crowd = await crowdOn(full);
  await crowd.growTo(many);
  const [without, withMany] = await Promise.all([empty, full].map(transactionsWhileIdle));
  const { reads } = await totalsOf(full.deployment.connection[0]);
  await sleep(idleSeconds * 1000);
  const moreReads = (await totalsOf(full.deployment.connection[0])).reads - reads;
  printTable(
    ['Idle connections', 'Transactions a second', 'NATS, MiB', 'Redis, MiB'],
    [
      ['0', without.toFixed(1), ...backEndMemoryOf(empty)],
      ['15,000', withMany.toFixed(1), ...backEndMemoryOf(full)],
    ],
  );
  crowd.drop();
  await Promise.all([empty.stop(), full.stop()]);
  return { targets: [['Reads of the database for 15,000 idle connections', moreReads, '≤', 0]] };
}
