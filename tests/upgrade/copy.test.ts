import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { belfry, bin } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { call } from '../support/belfry/control.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { Postgres } from '../support/database/postgres.ts';
import { scratchFolder } from '../support/scratch.ts';
import { inParallel } from '../support/wait.ts';

const file = join(scratchFolder(), 'backup.gz');
const bytes = Buffer.from(Array.from({ length: 4_096 }, (_, n) => n % 256));
let embedded, exported, postgres, subscription, sent;

beforeAll(async () => {
  [embedded, postgres] = await Promise.all([deploy('single'), Postgres.start()]);
  const http = new Http(embedded);
  subscription = await http.subscribe();
  const headers = { ttl: '3600', prefer: 'respond-async', 'content-type': 'a/b; c="\\.\té"' };
  sent = await inParallel(200, 1, () => http.send(subscription.push, bytes, headers));
  await http.acknowledge(sent[0].location);
  // While it runs.
  exported = await belfry(['export', file, '--data-dir', embedded.dataDir]);
  if (exported.code !== 0) throw new Error(exported.stderr);
  await embedded.stop();
});

const importing = (input, url = postgres.url) =>
  belfry(['import', '--database-url', url], { input });

test('away from a terminal, an export that succeeds prints nothing', () => {
  expect(exported).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('an export replaces nothing but a file', async () => {
  const pipe = join(scratchFolder(), 'pipe');
  await run('mkfifo', [pipe]);
  expect(await belfry(['export', pipe, '--data-dir', embedded.dataDir])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is not a file'),
  });
  expect(fs.statSync(pipe).isFIFO()).toBe(true);
});

test('an export is private, and the same from a stopped Belfry', async () => {
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  const again = `${file}.again`;
  const command = `${process.execPath} ${bin} export ${again} --data-dir ${embedded.dataDir}`;
  const onTerminal = await run('script', [
    '--quiet',
    '--return',
    '--command',
    command,
    '/dev/null',
  ]);
  expect(onTerminal.stdout).toMatch(
    /Copying \w+; [\d.]+ MiB so far[^]*Exported: .*messages 199, .*receipts 1,/,
  );
  // The two may be cut into pieces at different places.
  const rowsOf = (path) =>
    String(gunzipSync(fs.readFileSync(path))).replace(/\{"bytes":\d+\}\n/g, '');
  expect(rowsOf(again)).toBe(rowsOf(file));
  expect(fs.existsSync(join(embedded.dataDir, 'postgres/postmaster.pid'))).toBe(false);
});

test('there is nothing to export from a folder or database that Belfry has not used', async () => {
  const empty = scratchFolder();
  expect((await belfry(['export', file, '--data-dir', empty])).stderr).toContain(
    'holds no database',
  );
  expect((await belfry(['export', file, '--database-url', postgres.url])).stderr).toContain(
    'holds no data',
  );
  expect(fs.readdirSync(empty)).toEqual([]);
  expect(fs.readdirSync(join(file, '..')).filter((name) => name.includes('partial'))).toEqual([]);
  expect(fs.statSync(file).size).toBeGreaterThan(0);
});

test.each([
  ['cut short', (whole) => whole.subarray(0, whole.length / 2), 'not a whole export'],
  ['without its checksum', (whole) => whole.subarray(0, -6), 'not a whole export'],
  ['no export at all', () => Buffer.from('select 1;\n'), 'not a whole export'],
  ['from a newer release', () => gzipSync('{"belfry":1,"schema":999}\n'), 'a newer Belfry'],
])('a file that is %s is refused, and leaves nothing behind', async (_, spoil, text) => {
  const { code, stderr } = await importing(spoil(fs.readFileSync(file)));
  expect([code, stderr.split('\n').at(-2)]).toEqual([1, expect.stringContaining(text)]);
  expect(await postgres.sql(`select from pg_namespace where nspname = 'belfry'`)).toEqual([]);
});

test('the data moves from the embedded database to a cluster on an external one', async () => {
  await belfry(['migrate', '--database-url', postgres.url]);
  expect(await importing(fs.readFileSync(file))).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/\nImported: .*messages 199,/),
  });
  expect((await importing(fs.readFileSync(file))).stderr).toContain('not empty');

  const counts = { ingress: 1, connection: 1, receipt: 1 };
  const cluster = await deploy('split', {}, { postgres, counts });
  expect((await importing(fs.readFileSync(file))).stderr).toContain('A Belfry is running');
  const imported = { messages: 199, receipts: 1, receiptSubscriptions: 200, subscriptions: 1 };
  expect(await call(cluster.ingress[0], 'Top')).toMatchObject({ unheld: imported, holders: [] });
  const http = new Http(cluster);
  const later = await http.send(at(cluster.ingress[0], subscription.push), 'later');
  const messages = await (
    await eventMonitor(http, at(cluster.connection[0], subscription.set))
  ).received(200);
  expect(messages.map(({ id }) => id)).toEqual([...sent.slice(1), later].map(({ id }) => id));
  expect(messages[0]).toMatchObject({
    data: bytes.toString('base64url'),
    headers: { content_type: 'a/b; c="\\.\té"' },
  });
  const receipts = await eventMonitor(http, at(cluster.receipt[0], sent[0].receipts));
  expect(await receipts.received(1)).toMatchObject([{ id: sent[0].id, status: 204 }]);
  await cluster.stop();
});
