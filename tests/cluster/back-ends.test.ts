import { once } from 'node:events';
import { chmodSync, copyFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { NatsBus } from '@belfry/cluster/nats';
import { Authority } from '../support/servers/authority.ts';
import { belfry, BelfryNode, flagsOf } from '../support/belfry/command.ts';
import { Child } from '../support/child.ts';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { reported } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { natsOperator } from '../support/servers/nats-operator.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { Postgres, silentLog } from '../support/database/postgres.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';
import { startNats, startRedis } from '../support/servers/nats-and-redis.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const authority = new Authority();
const stranger = new Authority();
/** Names no host, so it passes only where the dialled address is what is checked. */
const certificate = authority.issue('IP:127.0.0.1');
const password = 'p@ss,/word';
const encoded = encodeURIComponent(password);

afterEach(() => cluster.stopNodes());

async function expectNoStart(settings, reason) {
  const flags = flagsOf(await cluster.settingsWith(settings));
  const { code, stdout, stderr } = await belfry(['serve', ...flags], {
    timeout: 60_000,
  });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(reason) });
  expect(stdout + stderr).not.toMatch(/p(@|%40)ss/);
}

/** The node starts all the same, and says why it cannot use NATS. */
async function expectNoNats(settings, reason) {
  const node = await cluster.add(settings);
  await node.child.printed(/NATS is down/);
  expect(await node.readiness()).toMatchObject({ status: 200, backEnds: { nats: false } });
  expect(node.log).toMatch(reason);
  expect(node.log).not.toMatch(/p(@|%40)ss/);
  return node;
}

async function expectEviction(olderNode, newerNode, between = async () => {}) {
  const { url } = await http.subscribe({ node: olderNode });
  const older = await eventMonitor(http, url);
  await between();
  await eventMonitor(http, at(newerNode, url));
  expect((await older.ended()).status).toBe(409);
}

describe('NATS', () => {
  test('a list skips a server that is down, and moves on when its own dies', async () => {
    const servers = await Promise.all([1, 2].map(() => startNats(['--auth', password])));
    await servers[1].kill();
    const urls = servers.map(({ port }) => `nats://${encoded}@127.0.0.1:${port}`);
    const node = await cluster.add({ natsUrl: urls.join() });
    // The list is shuffled, so it takes several clients to have one try the dead server first.
    let resumed = 0;
    await inParallel(12, 1, async () => {
      const bus = await NatsBus.connect({ urls, name: 'test' }, silentLog);
      await until(() => bus.up);
      bus.onResumed(() => resumed++);
      onRelease(() => bus.close());
    });
    await expectDelivery(http, node);
    await servers[1].start();
    await servers[0].kill();
    await node.child.printed(/Connected to NATS again/);
    await until(() => resumed >= 12, 'every client to move');
    await expectDelivery(http, node);
  });

  test('takes a credentials file', async () => {
    const { config, creds } = natsOperator();
    const { url: natsUrl } = await startNats(['--config', config]);
    await expectNoNats({ natsUrl }, /Authoriz/);
    await expectDelivery(http, await cluster.add({ natsUrl, natsCreds: creds }));
  });

  async function secured({ cert, key }) {
    const tls = [
      '--tlsverify',
      '--tlscert',
      cert,
      '--tlskey',
      key,
      '--tlscacert',
      authority.caPath,
    ];
    const { port } = await startNats([...tls, '--user', 'belfry', '--pass', password]);
    return {
      natsUrl: `tls://belfry:${encoded}@127.0.0.1:${port}`,
      natsCa: authority.caPath,
      natsCert: certificate.cert,
      natsKey: certificate.key,
    };
  }

  test('takes a password and certificates on both sides', async () => {
    const settings = await secured(certificate);
    await expectDelivery(http, await cluster.add(settings));
    await Promise.all([
      expectNoNats({ ...settings, natsUrl: settings.natsUrl.replace('word', '') }, /Authoriz/),
      expectNoNats({ ...settings, natsCa: stranger.caPath }, /certificate.*NATS is down/),
    ]);
  });

  test('a server that is dialled by address must carry that address', async () => {
    await expectNoNats(await secured(authority.issue('DNS:localhost')), /altnames.*NATS is down/);
  });

  test('a credentials file that is replaced is used, with no restart', async () => {
    const [{ config, creds }, other] = [natsOperator(), natsOperator()];
    const { url: natsUrl } = await startNats(['--config', config]);
    const node = await expectNoNats({ natsUrl, natsCreds: other.creds }, /Authoriz/);
    copyFileSync(creds, other.creds);
    await reported([node], 'nats', 1);
    await expectDelivery(http, node);
  });

  test('so are a password in a file, a client certificate and a CA', async () => {
    const { natsUrl, ...right } = await secured(certificate);
    const { cert, key } = stranger.issue();
    const folder = scratchFolder();
    const files = { natsCa: join(folder, 'ca.pem'), natsCert: cert, natsKey: key };
    const env = { BELFRY_NATS_URL_FILE: join(folder, 'url') };
    copyFileSync(stranger.caPath, files.natsCa);
    writeFileSync(env.BELFRY_NATS_URL_FILE, natsUrl.replace('word', ''));
    const settings = await cluster.settingsWith({ ...files, natsUrl: undefined });
    const node = await new BelfryNode([], settings, env).start();
    await reported([node], 'nats', 0);

    for (const name of Object.keys(files)) copyFileSync(right[name], files[name]);
    writeFileSync(env.BELFRY_NATS_URL_FILE, natsUrl);
    await reported([node], 'nats', 1);
    await expectDelivery(http, node);
    await node.stop();
  });

  test('a server that only the cluster has told of takes the place of the listed one', async () => {
    const route = `nats://127.0.0.1:${await freePort()}`;
    const listed = await startNats(['--cluster_name', 'c', '--cluster', route]);
    const own = ['--cluster', `nats://127.0.0.1:${await freePort()}`];
    await startNats(['--cluster_name', 'c', ...own, '--routes', route]);
    await listed.child.printed(/Route connection created/);
    const node = await cluster.add({ natsUrl: listed.url });
    await listed.kill();
    await node.child.printed(/Connected to NATS again/);
    await reported([node], 'nats', 1);
    await expectDelivery(http, node);
  });
});

describe('Redis', () => {
  const tlsOn = (port) => [
    ...['--tls-port', String(port), '--tls-auth-clients', 'no'],
    ...['--tls-cert-file', certificate.cert, '--tls-key-file', certificate.key],
  ];

  async function startSentinel(lines, flags = []) {
    const port = await freePort();
    const config = join(scratchFolder(), 'sentinel.conf');
    writeFileSync(config, ['bind 127.0.0.1', `port ${port}`, ...lines, ''].join('\n'));
    const child = new Child('redis-server', [config, '--sentinel', ...flags]);
    await child.printed(/\+monitor/);
    return { port, child };
  }

  test('takes a user, a password and TLS, which --redis-ca turns on', async () => {
    const port = await freePort();
    const users = `--user default off --user belfry on >${password} ~belfry:* +@all`;
    await startRedis([...tlsOn(port), ...users.split(' ')]);
    const sentinelPort = await freePort();
    await startSentinel([`sentinel monitor main 127.0.0.1 ${port} 2`], tlsOn(sentinelPort));
    const login = `://belfry:${encoded}@127.0.0.1`;
    const rest = `${login}:${port}/3`;
    const [a, b, wary] = await cluster.addAll(
      { redisUrl: `rediss+sentinel${login}:${sentinelPort}/main/3`, redisCa: authority.caPath },
      { redisUrl: `redis${rest}`, redisCa: authority.caPath },
      { redisUrl: `rediss${rest}`, redisCa: stranger.caPath },
    );
    const states = await Promise.all([a, b, wary].map((node) => node.readiness()));
    expect(states.map(({ backEnds }) => backEnds.redis)).toEqual([true, true, false]);
    expect(wary.log).toMatch(/certificate.*Redis is down/);
    await expectEviction(a, b);
  });

  test('a node that stops in the midst of a TLS handshake logs no error', async () => {
    const port = await freePort();
    await startRedis(tlsOn(port));
    // Redis hears the greeting only once the node has begun to close.
    const server = createServer({ allowHalfOpen: true }, (near) => {
      const greeting = [];
      near.on('error', () => undefined).on('data', (chunk) => greeting.push(chunk));
      near.on('end', () => {
        pipeline(connect(port, '127.0.0.1').end(Buffer.concat(greeting)), near, () => undefined);
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onRelease(() => server.close());
    const node = await cluster.add({
      redisUrl: `rediss://127.0.0.1:${server.address().port}`,
      redisCa: stranger.caPath,
    });
    await once((await once(server, 'connection'))[0], 'data');
    await node.stop();
    expect(node.log).not.toContain('Unexpected error');
  });

  test('Sentinel is followed to a new primary, where claims hold', async () => {
    const login = ['--requirepass', password, '--masterauth', password];
    const primary = await startRedis([...login, '--repl-diskless-sync-delay', '0']);
    const replica = await startRedis([...login, '--replicaof', '127.0.0.1', String(primary.port)]);
    await replica.child.printed(/sync: Finished with success/);
    const sentinel = await startSentinel([
      'requirepass watchword',
      `sentinel monitor main 127.0.0.1 ${primary.port} 1`,
      `sentinel auth-pass main ${password}`,
      'sentinel down-after-milliseconds main 1500',
    ]);
    await sentinel.child.printed(/\+slave/);

    const hosts = `127.0.0.1:${await freePort()},127.0.0.1:${sentinel.port}`;
    const redisUrl = `redis+sentinel://:${encoded}@${hosts}/main?sentinelPassword=watchword`;
    const [a, b] = await cluster.addAll({ redisUrl }, { redisUrl });
    await expectEviction(a, b, async () => {
      await primary.kill();
      await expectDelivery(http, a, b);
      await sentinel.child.printed(/\+switch-master/);
    });
    const leases = () => redisCommand(replica, '-a', password, 'hlen', 'belfry:nodes');
    await until(async () => (await leases()) === '2');
  });
});

describe('PostgreSQL', () => {
  let primary, standby;

  beforeAll(async () => {
    primary = await Postgres.create();
    for (const [name, path] of [
      ['server.crt', certificate.cert],
      ['server.key', certificate.key],
    ]) {
      copyFileSync(path, join(primary.folder, name));
      chmodSync(join(primary.folder, name), 0o600);
    }
    primary.configure('ssl = on');
    standby = await Postgres.create(primary);
    writeFileSync(join(standby.folder, 'standby.signal'), '');
    await Promise.all([primary.start(), standby.start()]);
  });

  const urlOf = (ports, ca = authority.caPath) =>
    primary.url.replace(/127\.0\.0\.1:\d+/, ports.map((port) => `127.0.0.1:${port}`).join()) +
    `?sslmode=verify-full&sslrootcert=${ca}`;

  test('of several hosts the primary is used, over TLS', async () => {
    const node = await cluster.add({
      databaseUrl: urlOf([await freePort(), standby.port, primary.port]),
    });
    await expectDelivery(http, node);
    const sessions = `select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid)
      where application_name = 'belfry'`;
    expect(await primary.sql(sessions)).toEqual([{ ssl: true }]);
    expect(await standby.sql(sessions)).toEqual([]);
  });

  test('a standby alone, or a certificate of another CA, stops the start', () =>
    Promise.all([
      expectNoStart({ databaseUrl: urlOf([standby.port]) }, /read-only/),
      expectNoStart({ databaseUrl: urlOf([primary.port], stranger.caPath) }, /certificate/),
    ]));
});
