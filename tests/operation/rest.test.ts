// A process that has its database to itself does little while nothing changes.
import { setTimeout as sleep } from 'node:timers/promises';
import { deployNotify } from '../notify/site.ts';
import { deliveredWithinMs, metricOf, reported } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';
import { Postgres } from '../support/database/postgres.ts';
import { until } from '../support/wait.ts';

let deployment;
afterAll(() => deployment?.stop());

const round = async () => (await deployment.sql('select round from belfry.repair'))[0].round;

async function isResting() {
  const before = await round();
  await sleep(4_000);
  return (await round()) === before;
}

async function setStandby(names) {
  await deployment.sql(`alter system set synchronous_standby_names = '${names}'`);
  await deployment.sql('select pg_reload_conf()');
}

test('at rest, messages still expire and a fault still shows; a push ends the rest', async () => {
  ({ deployment } = await deployNotify('single', {}, { postgres: await Postgres.start() }));
  const [http, [node]] = [new Http(deployment), deployment.nodes];
  const socket = await Socket.greet(deployment);
  const { pushEndpoint } = await socket.register();
  const away = await http.subscribe();
  const { receipts } = await http.send(away.push, '', { ttl: '50', prefer: 'respond-async' });
  const reader = await eventMonitor(http, receipts);

  await until(isResting, 'the rest', 60_000);
  expect(await reader.received(1, 60_000)).toMatchObject([{ status: 410 }]);
  expect(await metricOf(node, 'belfry_repair_age_seconds')).toBeLessThan(15);
  expect(node.log).not.toMatch(/"level":"(warn|error)"/);

  await setStandby('absent');
  await reported([node], 'postgres', 0);
  await setStandby('');
  await until(async () => (await http.send(pushEndpoint, 'first')).status === 201, 'a push');
  await socket.notified(1, deliveredWithinMs);
  expect(await isResting()).toBe(false);
}, 180_000);
