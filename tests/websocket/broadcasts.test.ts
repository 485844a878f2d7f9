import { join } from 'node:path';
import { belfry } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { caughtUp, metricOf, reported } from '../support/belfry/health.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { sql } from '../support/database/postgres.ts';
import { Recorder } from '../support/servers/recorder.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const firefoxId = 'remote-settings/monitor_changes';
const notFound = 'Broadcast not found';
let front, left, right, source;

beforeAll(async () => {
  source = await Recorder.start({ tls: false });
  [front, left, right] = await Promise.all([
    cluster.add({ nodeName: 'front' }, ['ingress']),
    cluster.add({ nodeName: 'left' }, ['connection']),
    cluster.add({ nodeName: 'right' }, ['connection']),
  ]);
});

const admin = (...args) => belfry(['admin', '--control-url', front.control, 'broadcast', ...args]);
const set = (node, id, version) => call(node, 'SetBroadcast', { id, version });
const greet = (node, broadcasts) => Socket.greet(cluster, { broadcasts }, { node });
const frameOf = (broadcasts) => ({ messageType: 'broadcast', broadcasts });

/** The limit is far below the time of the slow read, which must not be what tells them. */
async function expectTold(sockets, broadcasts) {
  for (const socket of sockets) {
    await until(() => socket.unreadAnswers.length > 0, 'a broadcast', 20_000);
    expect(await socket.answer()).toEqual(frameOf(broadcasts));
  }
}

async function expectNothingMore(socket) {
  expect([await socket.ask({}), socket.unreadAnswers]).toEqual([{}, []]);
}

describe('frames', () => {
  beforeAll(async () => {
    for (const id of ['same', 'differs', '__proto__']) await set(left, id, '"2"');
  });

  test('a hello is answered with what differs, and with errors for what is unknown', async () => {
    const socket = await greet(left, { same: '"2"', differs: '"3"', unknown: '"0"' });
    expect(socket.greeting.broadcasts).toEqual({ differs: '"2"', errors: { unknown: notFound } });
  });

  test('broadcast_subscribe adds to the set, and is answered only with news', async () => {
    await Promise.all([set(left, 'first', '1'), set(left, 'second', '1')]);
    const socket = await greet(left, { first: '1' });
    const subscribe = (broadcasts) => ({ messageType: 'broadcast_subscribe', broadcasts });
    socket.send(subscribe({ second: '1' }));
    await expectNothingMore(socket);
    expect(await socket.ask(subscribe({ differs: '"0"' }))).toEqual(frameOf({ differs: '"2"' }));
    expect(await socket.ask(subscribe({ x: '1' }))).toEqual(frameOf({ errors: { x: notFound } }));
    for (const id of ['first', 'second']) {
      await set(left, id, '2');
      await expectTold([socket], { [id]: '2' });
    }
  });

  test('ids that mean something in JavaScript or in the frame are only text', async () => {
    const socket = await Socket.open(cluster, { node: left });
    socket.send(
      '{"messageType":"hello","broadcasts":{"__proto__":"0","constructor":"0","errors":"0"}}',
    );
    expect(await until(() => socket.unreadAnswers[0])).toContain(
      `"broadcasts":{"__proto__":"\\"2\\"","errors":{"constructor":"${notFound}","errors":"${notFound}"}}`,
    );
  });

  test.each([[null], ['same'], [['same']]])('%j in place of the map lists nothing', async (map) => {
    const socket = await greet(left, map);
    expect(socket.greeting.broadcasts).toEqual({});
    socket.send({ messageType: 'broadcast_subscribe', broadcasts: map });
    await expectNothingMore(socket);
  });
});

describe('belfry admin broadcast', () => {
  test('tells the agents of all nodes, of the very first version too, and no others', async () => {
    await caughtUp([left, right]);
    const sockets = await Promise.all([left, right].map((node) => greet(node, { fresh: '0' })));
    const others = [await greet(right, undefined), await greet(right, { another: '0' })];
    expect(await admin('fresh', '"1"')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Set fresh to "1"\./),
    });
    await expectTold(sockets, { fresh: '"1"' });
    for (const socket of [...sockets, ...others]) await expectNothingMore(socket);
  });

  test('lists and removes', async () => {
    await set(front, 'typo', 'v 1');
    const [text, json] = await Promise.all([admin(), admin('--json')]);
    expect(text.stdout).toMatch(/^ID +VERSION +SET BY[^]*\ntypo +v 1 +hand +\d{4}-\S+Z +-\n/);
    expect(JSON.parse(json.stdout).broadcasts).toContainEqual({
      id: 'typo',
      version: 'v 1',
      sourceVersion: '',
      changedAt: expect.any(Number),
    });
    expect((await admin('--remove', 'typo')).code).toBe(0);
    await until(async () => (await greet(left, { typo: '0' })).greeting.broadcasts.errors);
    await expect(call(left, 'RemoveBroadcast', { id: 'typo' })).rejects.toThrow('no broadcast');
  });

  test.each([
    [['lonely'], 'Give a version after the id'],
    [['errors', '1'], '"errors" is not allowed'],
    [['--remove', 'a', '1'], 'and no version'],
  ])('refuses %j', async (args, text) => {
    expect(await admin(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(text) });
  });

  test('has its checks in the control API too', async () => {
    await expect(set(front, 'a', '')).rejects.toMatchObject({
      message: expect.stringContaining('1 to 200 printable ASCII'),
      cause: { code: 3 },
    });
  });
});

test('a source is polled, and once it is broken changes nothing and is reported', async () => {
  const body = JSON.stringify({ code: 200, broadcasts: { [firefoxId]: '"17"' } });
  source.answers.set('/v1/__broadcasts__', (_, response) => response.end(body));
  const broadcastSource = `${source.origin.replace('//', '//user:sesame@')}/v1/__broadcasts__`;
  const sockets = await Promise.all([left, right].map((one) => greet(one, { [firefoxId]: '"0"' })));
  const node = await cluster.add({ nodeName: 'poller', broadcastSource });
  await expectTold(sockets, { [firefoxId]: '"17"' });
  expect(source.requests[0].headers.authorization).toBe(`Basic ${btoa('user:sesame')}`);

  source.answers.set('/v1/__broadcasts__', (_, response) => response.writeHead(502).end());
  await node.stop();
  await node.start();
  await until(() => metricOf(node, 'belfry_task_failing{task="poll broadcasts"}'));
  const { greeting } = await greet(node, { [firefoxId]: '"0"' });
  expect(greeting.broadcasts).toEqual({ [firefoxId]: '"17"' });
  await node.stop();
  expect(node.log.match(/The source answered 502/g)).toHaveLength(1);
  expect(node.log).not.toContain('sesame');
});

test('versions survive export and import, and the lease does not', async () => {
  await set(front, 'kept', 'by\\hand');
  await cluster.sql(`update belfry.broadcast_lease set node = 'old', expires_at = 'infinity'`);
  await cluster.sql('create database copy');
  const file = join(scratchFolder(), 'backup');
  const copy = cluster.postgres.url.replace(/postgres$/, 'copy');
  await belfry(['export', file, '--database-url', cluster.postgres.url]);
  expect((await belfry(['import', file, '--database-url', copy])).code).toBe(0);
  const all = 'select * from belfry.broadcasts order by id';
  const copied = await sql(copy, all);
  expect(copied).toContainEqual(expect.objectContaining({ id: 'kept', version: 'by\\hand' }));
  expect(copied).toEqual(await cluster.sql(all));
  expect(await sql(copy, 'select node from belfry.broadcast_lease')).toEqual([{ node: null }]);
});

test('all nodes learn of a change while NATS is down', async () => {
  const sockets = await Promise.all([left, right].map((node) => greet(node, { dark: '0' })));
  await cluster.nats.kill();
  await reported([front, left, right], 'nats', 0);
  for (const version of ['1', '2']) {
    await set(front, 'dark', version);
    await expectTold(sockets, { dark: version });
  }
});
