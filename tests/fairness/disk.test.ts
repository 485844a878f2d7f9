import { randomBytes } from 'node:crypto';
import { chownSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BelfryNode, freePorts } from '../support/belfry/command.ts';
import { deploy, Deployment } from '../support/belfry/deployment.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { followLog, metricOf, reported, reportedWithinMs } from '../support/belfry/health.ts';
import { stored } from '../support/clients/monitors.ts';
import { Postgres } from '../support/database/postgres.ts';
import { smallVolume } from '../support/machine/volume.ts';
import { inParallel, until } from '../support/wait.ts';
import { Client, withReceipt } from './storage-parties.ts';

const mebibyte = 1024 ** 2;
const trouble = /PANIC|No space left|PostgreSQL is down/;
const body = randomBytes(8_192);
const forLong = { ttl: '86400' };

/** Sends to new subscriptions, within their backlog and rate, until the store refuses. */
async function fill(client, content, lanes = 3) {
  const filled = { urls: [], messages: 0, refusal: undefined };
  await inParallel(100, 4, async () => {
    if (filled.refusal) return;
    const made = await client.trySubscribing();
    if (!made.push) return void (filled.refusal = made);
    filled.urls.push(made.headers.location);
    await inParallel(1_000, lanes, async () => {
      const answer = filled.refusal ?? (await client.send(made.push, content, forLong));
      if (answer.status === 201) filled.messages++;
      else filled.refusal ??= answer;
    });
  });
  return filled;
}

async function removeAll(client, urls) {
  const answers = await inParallel(urls.length, 4, (n) => client.h2('DELETE', urls[n]));
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([204]));
}

describe('the embedded database, with no settings, on a volume of 300 MB', () => {
  let volume, deployment, node, heavy, light;
  beforeAll(async () => {
    volume = smallVolume(286);
    node = new BelfryNode([], { dataDir: volume.path, logFormat: 'json', ...(await freePorts()) });
    deployment = Object.assign(new Deployment(), {
      ingress: [node],
      connection: [node],
      receipt: [],
    });
    Object.assign(deployment, { dataDir: volume.path, caPath: join(volume.path, 'tls/ca.pem') });
    await node.start();
    [heavy, light] = ['127.0.0.2', '127.0.0.3'].map((one) => new Client(deployment, one));
  });
  afterAll(() => deployment?.stop());

  const count = async () =>
    (await deployment.sql('select count(*)::int from belfry.messages'))[0].count;
  const limit = () => metricOf(node, 'belfry_resource_limit{resource="bytes"}');

  // First, while the server is quiet: a log that grows and shrinks would race the other writer.
  test('says when something else fills the disk, and goes on delivering', async () => {
    const { url, push } = await light.subscribe();
    const { location } = await light.send(push, 'before', forLong);
    const log = followLog(node);
    const other = join(volume.path, 'other');
    writeFileSync(other, Buffer.alloc(volume.freeBytes() - 40 * mebibyte));
    const failing = () => metricOf(node, 'belfry_task_failing{task="keep disk space"}');
    await until(async () => (await failing()) === 1, 'the disk to be reported', reportedWithinMs);
    await until(async () => (await limit()) < mebibyte, 'the limit to fall');
    expectPassing(await light.send(push, body), 503, 'storage_full');
    expect((await stored(light, url)).texts).toEqual(['before']);
    expect((await light.acknowledge(location)).status).toBe(204);

    rmSync(other);
    await until(async () => (await light.send(push, body, forLong)).status === 201, 'room');
    await until(() => log().length === 2, 'the end of the fault');
    expect(log()).toEqual([
      expect.stringMatching(/^The disk is nearly full/),
      'The disk has room again',
    ]);
  });

  test('stops in time, serves others, restarts, and has its room again when messages go', async () => {
    const [atFirst, before] = [await until(limit), await count()];
    const { urls, messages, refusal } = await fill(heavy, body);
    expectPassing(refusal, 503, 'storage_full', /bytes/);
    expect(messages * body.length).toBeGreaterThan(80 * mebibyte);

    const { url, push } = await light.subscribe();
    const sent = await light.send(push, 'hello', withReceipt);
    expect(sent.status).toBe(202);
    await deployment.restart('SIGKILL');
    expect(await count()).toBe(before + messages + 1);
    expect((await stored(light, url)).texts).toEqual(['hello']);
    expect((await light.acknowledge(sent.location)).status).toBe(204);

    await removeAll(heavy, urls);
    const again = await until(async () => (await heavy.trySubscribing()).push, 'room');
    await until(async () => (await heavy.send(again, body)).status === 201, 'room');
    await until(async () => (await limit()) > 0.9 * atFirst, 'the files to shrink');
    expect(node.log).not.toMatch(trouble);
  }, 180_000);
});

test('an external database whose disk is full is not called unreachable', async () => {
  const postgres = await Postgres.start();
  const folder = join(smallVolume(16).path, 'tables');
  mkdirSync(folder);
  if (postgres.account) chownSync(folder, postgres.account.uid, postgres.account.gid);
  await postgres.sql(`create tablespace small location '${folder}'`);
  await postgres.sql('alter database postgres set default_tablespace = small');
  const deployment = await deploy('single', {}, { postgres });
  const [node] = deployment.nodes;

  const { refusal } = await fill(new Client(deployment, '127.0.0.2'), body, 4);
  expectPassing(refusal, 503, 'storage_full', /disk/);
  await reported([node], 'postgres', 0);
  expect(node.log).toMatch(/No space left on device.*PostgreSQL is down/);
  await deployment.stop();
});
