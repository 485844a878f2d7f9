import { randomUUID } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { adminJson } from '../support/belfry/admin.ts';
import { belfry, startBelfry } from '../support/belfry/command.ts';
import { deliveredWithinMs, reported } from '../support/belfry/health.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { must } from '../support/child.ts';
import { at, Http } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { postgresDir } from '../support/database/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let near, far;
beforeAll(
  async () => ([near, far] = await cluster.addAll({ nodeName: 'near' }, { nodeName: 'far' })),
);

const program = (name, ...args) =>
  must(join(postgresDir, 'bin', name), ['--dbname', cluster.postgres.url, ...args]);

/** Returns the way to restore it. */
async function dump() {
  const file = join(scratchFolder(), 'dump');
  await program('pg_dump', '--format=custom', '--file', file);
  return (...flags) => program('pg_restore', ...flags, file);
}

const accepted = (push, text) =>
  until(
    async () => (await http.send(at(near, push), text)).status === 201,
    'a push to be accepted',
  );

async function connect(hello = {}) {
  const socket = await Socket.greet(cluster, hello, { node: far });
  socket.channel = randomUUID();
  return Object.assign(socket, { push: (await socket.register(socket.channel)).pushEndpoint });
}

test.each([[['--clean']], [['--clean', '--single-transaction']]])(
  'after pg_restore %j under running nodes, a connected device gets new messages',
  async (flags) => {
    const socket = await connect();
    const restore = await dump();
    for (const text of ['1', '2', '3']) await accepted(socket.push, text);
    await socket.notified(3);
    await restore(...flags);
    await accepted(socket.push, 'after');
    await until(() => socket.texts.includes('after'), 'the message', deliveredWithinMs);
    expect(socket.closing).toBeUndefined();
    await reported([near, far], 'postgres', 1);
  },
);

test('tables that are half restored give 503, and call no subscription unknown', async () => {
  const socket = await connect();
  const restore = await dump();
  await cluster.sql('drop schema belfry cascade');
  await Promise.all([near, far].map((node) => node.child.printed(/are being restored/)));
  await restore('--section=pre-data');
  await sleep(1_000);
  expect((await http.send(at(near, socket.push))).status).toBe(503);
  await restore('--section=data', '--section=post-data');
  await accepted(socket.push, 'whole');
  await socket.notified(1, deliveredWithinMs);
  await reported([near, far], 'postgres', 1);
});

test('a browser that has lost a channel starts over; of a distributor, the operator is told', async () => {
  const hellos = [{ use_webpush: true }, {}, { use_webpush: true }, { use_webpush: true }];
  const [browser, distributor, whole, away] = await Promise.all(hellos.map(connect));
  const restore = await dump();
  const lost = randomUUID();
  await Promise.all([browser.register(), distributor.register(), away.register(lost)]);
  await away.close();
  await restore('--clean');

  expect((await browser.closed()).code).toBe(4404);
  const uaidAfter = async ({ uaid }, more = {}) =>
    (await Socket.greet(cluster, { uaid, use_webpush: true, ...more }, { node: far })).uaid;
  expect(await uaidAfter(browser)).not.toBe(browser.uaid);
  expect(await uaidAfter(away, { channelIDs: [away.channel] })).toBe(away.uaid);
  expect(await uaidAfter(away, { channelIDs: [away.channel, lost] })).not.toBe(away.uaid);
  expect([distributor.closing, whole.closing]).toEqual([undefined, undefined]);
  const { setId } = await adminJson(near, 'inspect', distributor.push);
  expect((await adminJson(near, 'inspect', setId)).lastRefusals).toMatchObject([
    { detail: expect.stringMatching(/restore .* has taken 1 .*register again/) },
  ]);
});

test('a database that is replaced by an empty one is named as that, and NATS is not blamed', async () => {
  const socket = await connect();
  await cluster.sql('drop schema belfry cascade');
  await reported([near, far], 'postgres', 0);
  const fresh = await cluster.add({ nodeName: 'fresh' });
  await Promise.all([near, far].map((node) => node.child.printed(/holds another installation/)));
  expect((await socket.closed()).code).toBe(4404);
  const round = async () => Number((await cluster.sql('select round from belfry.repair'))[0].round);
  await until(async () => (await round()) > 12, 'enough rounds to take for a split');
  await expectDelivery(http, fresh, far);
  expect(cluster.nodes.map((node) => node.log).join()).not.toContain('NATS is down');
});

test("the next export removes the draft of one that was killed, and no running one's", async () => {
  const folder = scratchFolder();
  const args = (name) => ['export', join(folder, name), '--database-url', cluster.postgres.url];
  const blocker = new pg.Client(cluster.postgres.url);
  await blocker.connect();
  await blocker.query('begin; lock belfry.invitations');
  const [killed, running] = ['monday', 'tuesday'].map((name) => startBelfry(args(name)));
  await until(() => readdirSync(folder).length === 2, 'both drafts');
  await killed.stop('SIGKILL');
  writeFileSync(join(folder, 'other.partial'), '');
  const next = belfry(args('wednesday'));
  await until(
    () => !readdirSync(folder).some((name) => name.startsWith('monday')),
    'the draft to go',
  );
  await blocker.end();
  expect([(await running.exited).code, (await next).code]).toEqual([0, 0]);
  expect(readdirSync(folder).sort()).toEqual(['other.partial', 'tuesday', 'wednesday']);
});
