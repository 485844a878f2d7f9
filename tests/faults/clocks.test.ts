import { deployNotify } from '../notify/site.ts';
import { logged } from '../support/belfry/admin.ts';
import { BelfryNode, freePorts } from '../support/belfry/command.ts';
import { deliveredWithinMs, metricOf } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';
import { secondsFromNow, vapidSigner } from '../support/clients/vapid-signer.ts';
import { Postgres } from '../support/database/postgres.ts';
import { FakeClock } from '../support/machine/fake-clock.ts';
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../support/wait.ts';

let clock, deployment, http, site, service;

beforeAll(async () => {
  clock = await FakeClock.create();
  const postgres = await clock.giveTo(await Postgres.create()).start();
  const counts = { ingress: 1, connection: 2, receipt: 1, notify: 1 };
  ({ deployment, site, service } = await deployNotify('split', {}, { postgres, counts }));
  http = new Http(deployment);
});
afterAll(() => deployment?.stop());

const doubts = (node) => metricOf(node, `belfry_task_failing{task="believe the database's clock"}`);
const allDoubt = (value) =>
  until(
    async () => (await Promise.all(deployment.nodes.map(doubts))).every((one) => one === value),
    `doubt of ${value}`,
  );
const round = async () =>
  Number((await deployment.sql('select round from belfry.repair'))[0].round);

async function setClock(offset) {
  clock.set(offset);
  await allDoubt(offset === '+0' ? 0 : 1);
}

test('a jump of 61 days that is taken back removes nothing, and stops nothing', async () => {
  const socket = await Socket.greet(deployment);
  const { pushEndpoint } = await socket.register();
  const away = await http.subscribe();
  await http.send(away.push, 'waiting', { ttl: '3600' });
  const browser = await site.subscribe('1', service);
  const past = await site.notify('1');
  await site.done(past);
  const scheduled = await site.notify('1', {
    sendAt: new Date(Date.now() + 3_600_000).toISOString(),
  });

  await setClock('+61d');
  const signed = vapidSigner(pushEndpoint).headers();
  expect((await http.send(pushEndpoint, 'in the jump', signed)).status).toBe(201);
  const urgent = await site.notify('1', { urgency: 'high' });
  // Each chore has had a turn by then, also in a node that has started by the wrong clock.
  await deployment.receipt[0].stop();
  await deployment.receipt[0].start();
  await sleep(6_000);
  await setClock('+0');

  expect(logged(deployment.ingress[0], "The database's clock has jumped")).toMatchObject([
    { reason: expect.stringContaining('61 days ahead') },
  ]);
  expect((await stored(http, away.url)).texts).toEqual(['waiting']);
  await http.send(pushEndpoint, 'after it');
  await socket.notified(2, deliveredWithinMs);
  expect([socket.texts, socket.closing]).toEqual([['in the jump', 'after it'], undefined]);
  expect((await site.read(past)).counts.sent).toBe(1);
  expect((await site.read(scheduled)).state).toBe('scheduled');
  expect((await site.done(urgent)).counts.sent).toBe(1);
  expect(service.takenFor(browser)).toHaveLength(2);
  const before = await round();
  await until(async () => (await round()) > before, 'repair to go on');
});

test('after the clock is set back, the newer connection still wins', async () => {
  const [left, right] = deployment.connection;
  const { url } = await http.subscribe();
  const older = await eventMonitor(http, at(left, url));
  clock.set('-1h');
  const newer = await eventMonitor(http, at(right, url));
  expect((await older.ended()).status).toBe(409);
  await allDoubt(1);
  const before = await round();
  await until(async () => (await round()) > before + 2, 'repair to go on');
  expect(newer.ending).toBeUndefined();
  await setClock('+0');
});

test('a device is not removed for time that no node has seen pass', async () => {
  const [unseen, idle] = [await http.subscribe(), await http.subscribe()];
  const age = (push, days) => `update belfry.sets set seen_at = now() - interval '${days} days'
    where id = (select set_id from belfry.subscriptions where push_token = '${push.split('/').at(-1)}')`;
  // As if the clock had gone 61 days ahead for good.
  await deployment.sql(`update belfry.clock set seen_at = now() - interval '61 days', unseen = '0';
    ${age(unseen.push, 70)}; ${age(idle.push, 122)}`);
  await until(async () => (await http.send(idle.push)).status === 404, 'the idle one to go');
  expect((await http.send(unseen.push)).status).toBe(201);
});

test("a node whose clock is wrong says so, and judges tokens by the database's", async () => {
  const own = await FakeClock.create();
  own.set('+2h');
  const settings = { ...deployment.ingress[0].settings, ...(await freePorts()), nodeName: 'ahead' };
  const node = await new BelfryNode(['ingress'], settings, own.env).start();
  const { push } = await http.subscribe();
  const statusWith = async (seconds) =>
    (
      await http.send(
        at(node, push),
        '',
        vapidSigner(push).headers({ exp: secondsFromNow(seconds) }),
      )
    ).status;
  expect([await statusWith(3_600), await statusWith(-3_600), await statusWith(25 * 3_600)]).toEqual(
    [201, 403, 403],
  );
  expect(logged(node, "This machine's clock differs from the database's")).toMatchObject([
    { reason: expect.stringContaining('2 hours ahead') },
  ]);
  await node.stop();
});
