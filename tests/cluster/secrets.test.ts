import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { logged } from '../support/belfry/admin.ts';
import { BelfryNode } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { metricOf, reported } from '../support/belfry/health.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { Http } from '../support/clients/http.ts';
import { Postgres } from '../support/database/postgres.ts';
import { run } from '../support/child.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startRedis } from '../support/servers/nats-and-redis.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let nodes;

const withLogin = (url, login) => url.replace(/\/\/([^@]*@)?/, `//${login}@`);
const databaseUrl = (login) => withLogin(cluster.postgres.url, login).replace(/\w+$/, 'push');
const redis = (...words) => run('redis-cli', ['-p', String(cluster.redis.port), ...words]);
const write = (node, name, text) => writeFileSync(node.env[`BELFRY_${name}_FILE`], `${text}\n`);
const failing = (node, name) =>
  metricOf(node, `belfry_task_failing{task="reload BELFRY_${name}_FILE"}`);

/** Writes the file, and waits until the nodes use what it holds. No signal is sent. */
async function change(name, text, some = nodes, between = async () => {}) {
  const before = some.map((node) => logged(node, 'Using new secrets').length);
  for (const node of some) write(node, name, text);
  await between();
  await until(
    () => some.every((node, n) => logged(node, 'Using new secrets').length > before[n]),
    `a new ${name}`,
  );
}

async function addNode() {
  const folder = scratchFolder();
  const secrets = {
    DATABASE_URL: databaseUrl('push:first'),
    REDIS_URL: cluster.redis.url,
    CLUSTER_TOKEN: 'old',
  };
  const env = Object.fromEntries(
    Object.keys(secrets).map((name) => [`BELFRY_${name}_FILE`, join(folder, name)]),
  );
  const settings = await cluster.settingsWith({
    databaseUrl: undefined,
    redisUrl: undefined,
    pushRate: 0,
  });
  const node = new BelfryNode([], settings, env);
  for (const [name, text] of Object.entries(secrets)) write(node, name, text);
  cluster.nodes.push(node);
  return node.start();
}

beforeAll(async () => {
  await cluster.sql(`create role push login password 'first'`);
  await cluster.sql('create database push owner push');
  nodes = await Promise.all([addNode(), addNode()]);
});

async function expectWorkingAfterReconnect() {
  await cluster.sql(
    `select pg_terminate_backend(pid) from pg_stat_activity where usename = 'push'`,
  );
  const { push } = await until(() => http.subscribe({ node: nodes[0] }).catch(() => false));
  await until(async () => (await http.send(push)).status === 201);
  await reported(nodes, 'postgres', 1);
}

test('a database password that changes before its file costs no request', async () => {
  const { push } = await http.subscribe({ node: nodes[0] });
  await cluster.sql(`alter role push password 'second'`);
  const statuses = await inParallel(300, 30, async (n) =>
    n % 2
      ? (await http.send(push)).status
      : (await http.h2('POST', `${nodes[1].origin}/subscribe`)).status,
  );
  expect(new Set(statuses)).toEqual(new Set([201]));
  await change('DATABASE_URL', databaseUrl('push:second'));
  await expectWorkingAfterReconnect();
});

test('a file that changes before the password is reported, and taken up once it works', async () => {
  await change('DATABASE_URL', databaseUrl('push:third'), nodes, async () => {
    await until(() => failing(nodes[0], 'DATABASE_URL'));
    await expectDelivery(http, ...nodes);
    await cluster.sql(`alter role push password 'third'`);
  });
  expect(await failing(nodes[0], 'DATABASE_URL')).toBe(0);
  await expectWorkingAfterReconnect();
});

test('the URL of another database is refused', async () => {
  const other = await Postgres.start();
  write(nodes[0], 'DATABASE_URL', other.url);
  await nodes[0].child.printed(/leads to another database/);
  await expectDelivery(http, ...nodes);
  write(nodes[0], 'DATABASE_URL', databaseUrl('push:third'));
});

test('Redis gets a new user, and then a new address', async () => {
  await redis('acl', 'setuser', 'push', 'on', '>Hen%queif5', '~*', '+@all');
  await change(
    'REDIS_URL',
    withLogin(cluster.redis.url, 'push:Hen%queif5').replace('redis', 'valkey'),
  );
  expect((await redis('client', 'list')).stdout.match(/user=push/g)).toHaveLength(2);
  await change('REDIS_URL', (await startRedis()).url);
  await cluster.redis.kill();
  await reported(nodes, 'redis', 1);
  expect(nodes[0].log).not.toMatch(/second|third|queif/);
});

test('one cluster token takes the place of another, node by node, with no gap', async () => {
  const ask = (node, clusterToken) =>
    call({ control: node.control, settings: { clusterToken } }, 'Status');
  for (const tokens of ['new\nold', 'new']) {
    for (const node of nodes) {
      await change('CLUSTER_TOKEN', tokens, [node]);
      for (const asked of nodes) {
        expect((await ask(asked, 'new old')).nodes).toMatchObject([
          { state: 'ready' },
          { state: 'ready' },
        ]);
      }
    }
  }
  await expect(ask(nodes[0], 'old')).rejects.toThrow(/token is missing or wrong/);
});
