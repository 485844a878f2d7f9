import { LocalBus } from '@belfry/cluster';
import * as store from '@belfry/store';
import { Tasks } from '@belfry/tasks';
import { pino } from 'pino';
import { choresOn } from '../../../tests/support/belfry/chores.ts';
import { Postgres, silentLog } from '../../../tests/support/database/postgres.ts';
import { Recorder } from '../../../tests/support/servers/recorder.ts';
import { until } from '../../../tests/support/wait.ts';
import { Audience } from '../src/audience.ts';
import { Follower } from '../src/follower.ts';
import { startPolling } from '../src/poller.ts';
import { leaseBroadcastSource, readBroadcasts, setBroadcast } from '../src/sql.ts';

const pace = { pauseMs: 10, answerWithinMs: 60_000, leaseMs: 600_000 };
let postgres, database, server, answer;
const stops = [];

beforeAll(async () => {
  [postgres, server] = await Promise.all([Postgres.start(), Recorder.start({ tls: false })]);
  database = await store.Database.open(postgres.url, 'clustered', silentLog);
});
afterEach(async () => {
  await Promise.all(stops.splice(0).map((stop) => stop()));
  await postgres.sql('delete from belfry.broadcasts');
  server.requests.length = 0;
});
afterAll(() => database?.close());

const json = (broadcasts) => (response) => response.end(JSON.stringify({ broadcasts }));
const stored = async () =>
  Object.fromEntries((await readBroadcasts(database)).map((row) => [row.id, row.version]));

/** A node, which asks the source at a path that is its name. */
function poller(nodeName) {
  const node = { lines: [], changes: 0, polls: () => server.sentTo(`/${nodeName}`).length };
  const log = pino({}, { write: (line) => node.lines.push(JSON.parse(line)) });
  const tasks = new Tasks(log);
  server.answers.set(`/${nodeName}`, (_, response) => answer(response));
  const changed = async () => void node.changes++;
  const url = `${server.origin}/${nodeName}`;
  const chores = choresOn(database, tasks);
  const stop = startPolling({ database, tasks, chores, log, nodeName }, url, changed, pace);
  stops.push(stop);
  return Object.assign(node, { stop, failing: () => tasks.failing['poll broadcasts'] });
}

/** Waits until the source's next answer has been dealt with, several times over. */
async function polled(node, next = answer) {
  answer = next;
  const before = node.polls();
  await until(() => node.polls() >= before + 4, 'more polls');
}

test('the latest change wins, be it by hand or at the source, and no id is dropped', async () => {
  answer = json({ a: '1', b: '1' });
  const node = poller('only');
  await polled(node);
  await setBroadcast(database, ['a', 'by hand']);
  await setBroadcast(database, ['own', 'by hand']);
  await polled(node, json({ a: '1', b: '2' }));
  expect(await stored()).toEqual({ a: 'by hand', b: '2', own: 'by hand' });
  await polled(node, json({ a: '2' }));
  expect(await stored()).toEqual({ a: '2', b: '2', own: 'by hand' });
  expect(node.changes).toBe(3);
});

test.each([
  ['fails', (response) => response.writeHead(500).end(), /answered 500/],
  ['is broken in part', json({ a: '2', b: null }), /version of "b"/],
  [
    'lists too many',
    json(Object.fromEntries(Array.from({ length: 1_000 }, (_, n) => [n, '1']))),
    /more than 1000 broadcasts/,
  ],
])('a source that %s changes nothing, and is reported once', async (_, fault, cause) => {
  answer = json({ a: '1' });
  const node = poller('only');
  await polled(node);
  node.lines.length = 0;
  await polled(node, fault);
  expect([await stored(), node.failing()]).toEqual([{ a: '1' }, true]);
  await polled(node, json({ a: '1' }));
  expect(node.failing()).toBe(false);
  expect(node.lines).toMatchObject([
    { msg: 'The task "poll broadcasts" fails', reason: expect.stringMatching(cause) },
    { msg: 'The task "poll broadcasts" works again' },
  ]);
});

test('one node polls, and another takes over when it stops', async () => {
  answer = json({ a: '1' });
  const first = poller('first');
  await polled(first);
  const second = poller('second');
  await polled(first);
  expect(second.polls()).toBe(0);
  await first.stop();
  await polled(second, json({ a: '2' }));
  expect([await stored(), first.failing()]).toEqual([{ a: '2' }, false]);
});

test('the lease of a node that hangs runs out, and its late answer changes nothing', async () => {
  let late;
  answer = (response) => (late = response);
  const hung = poller('hung');
  await until(() => late);
  answer = json({ a: 'new' });
  const next = poller('next');
  await postgres.sql(
    `update belfry.broadcast_lease set expires_at = expires_at - interval '10 min'`,
  );
  await polled(next);
  json({ a: 'old' })(late);
  await polled(next);
  expect([await stored(), next.changes]).toEqual([{ a: 'new' }, 1]);
  expect([hung.polls(), hung.changes]).toEqual([1, 0]);
});

test('a node that was killed has its lease back at once', async () => {
  await leaseBroadcastSource(database, 'restarted', pace.leaseMs);
  await polled(poller('restarted'), json({ a: '1' }));
  expect(await stored()).toEqual({ a: '1' });
});

test('concurrent additions do not pass the bound, at which a version can still change', async () => {
  await postgres.sql(
    `insert into belfry.broadcasts (id, version) select n, '1' from generate_series(1, 998) n`,
  );
  const added = await Promise.all([...'abcdef'].map((id) => setBroadcast(database, [id, '1'])));
  expect(added.filter(Boolean)).toHaveLength(2);
  expect(await setBroadcast(database, ['1', '2'])).toBe(true);
});

test('a change whose notice is lost unnoticed is found on every node by the slow read', async () => {
  const [bus, tasks] = [new LocalBus(), new Tasks(silentLog)];
  const told = [];
  for (let node = 0; node < 3; node++) {
    const audience = new Audience();
    const context = { database, bus, tasks, chores: choresOn(database, tasks, bus) };
    const follower = new Follower({ ...context, missesNotices: () => false }, audience, 1_000);
    stops.push(() => follower.close());
    await follower.refresh();
    audience.subscribe({ open: true, write: (text) => told.push(JSON.parse(text)) }, [['a', '0']]);
  }
  await setBroadcast(database, ['a', '1']);
  await until(() => told.length === 3);
  expect(told).toEqual(Array(3).fill({ messageType: 'broadcast', broadcasts: { a: '1' } }));
});
