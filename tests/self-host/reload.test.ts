import { X509Certificate } from 'node:crypto';
import * as fs from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { ControlClient } from '@belfry/cluster';
import { Authority } from '../support/servers/authority.ts';
import { flagsOf, freePorts, startBelfry } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { certificateAt } from '../support/clients/handshake.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { examplesOf, settingsIn } from '../support/manual.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';
import { startNats } from '../support/servers/nats-and-redis.ts';
import { Socket } from '../support/clients/socket.ts';
import { copyEmptyDatabase } from '../support/belfry/templates.ts';
import { until } from '../support/wait.ts';

const authority = new Authority();
const http = new Http(authority);
const [dataDir, live, etc] = [scratchFolder(), scratchFolder(), join(scratchFolder(), 'belfry')];
const secrets = {
  SUBSCRIBE_TOKEN: 'subscribe-old',
  GATEWAY_TOKEN: 'calendar:gateway-old',
  CLUSTER_TOKEN: 'cluster-old',
  GATEWAY_UPSTREAM: 'https://x:upstream-old@127.0.0.1:1/gateway',
};
const write = (name, text) => fs.writeFileSync(join(dataDir, name), `${text}\n`);
const controlCa = join(dataDir, 'control-ca');
const examples = examplesOf('self-host.md', 'sh', {
  '/etc/letsencrypt/live/push.example.org': live,
  '/etc/belfry': etc,
  '-o belfry': `-o ${userInfo().uid}`,
});
let child, node, ports, nats, socket, postmaster;

/** As certbot does. Returns the new certificate. */
async function renew() {
  const { cert, key } = authority.issue();
  fs.copyFileSync(cert, join(live, 'fullchain.pem'));
  fs.copyFileSync(key, join(live, 'privkey.pem'));
  const hook = examples.find((text) => text.includes('install -D'));
  expect(await run('sh', ['-ec', hook])).toMatchObject({ code: 0 });
  return new X509Certificate(fs.readFileSync(cert));
}

const linesFrom = (from) =>
  child.stdout
    .slice(from)
    .split('\n')
    .slice(0, -1)
    .flatMap((line) => (line.startsWith('{') ? JSON.parse(line) : []));

/** Returns the lines that it logs. */
async function hangUp() {
  const from = child.stdout.length;
  process.kill(-child.pid, 'SIGHUP');
  await until(() => linesFrom(from).some(({ msg }) => msg === 'Reloaded'), 'the reload');
  return linesFrom(from);
}

/** Whether the subscribe, gateway and cluster token of this age are taken. */
async function taken(age) {
  const post = async (path, token) => {
    const headers = { authorization: `Bearer ${token}-${age}` };
    return (await http.h2('POST', node.origin + path, { headers })).status !== 401;
  };
  const client = new ControlClient({ tls: true, ca: authority.ca, tokens: [`cluster-${age}`] });
  const control = await client.call(`localhost:${ports.controlPort}`, 'Describe', {}, 30_000).then(
    () => true,
    (error) => (/token is missing or wrong/.test(error.message) ? false : error),
  );
  client.close();
  return [await post('/subscribe', 'subscribe'), await post('/gateway', 'gateway'), control];
}

const postmasterId = () => fs.readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8');

beforeAll(async () => {
  [ports, nats] = [await freePorts(), await startNats()];
  secrets.NATS_URL = nats.url;
  node = {
    origin: `https://localhost:${ports.port}`,
    admin: `http://127.0.0.1:${ports.adminPort}`,
  };
  await renew();
  copyEmptyDatabase(join(dataDir, 'postgres'));
  fs.copyFileSync(authority.caPath, controlCa);
  const env = {};
  for (const [name, text] of Object.entries(secrets)) {
    write(name, text);
    env[`BELFRY_${name}_FILE`] = join(dataDir, name);
  }
  const recipe = settingsIn(examples.find((text) => text.includes('--tls-cert')));
  const control = { controlCert: recipe['tls-cert'], controlKey: recipe['tls-key'], controlCa };
  const flags = flagsOf({ ...recipe, ...control, ...ports, host: '127.0.0.1', dataDir });
  // In a session of its own, so with no controlling terminal.
  child = startBelfry(['serve', ...flags], { env, detached: true });
  onRelease(() => child.stop());
});

test('SIGHUP does not end a start that is under way', async () => {
  const liveness = () => fetch(`${node.admin}/healthz`).catch(() => false);
  await until(liveness, 'the admin port', 60_000);
  await hangUp();
  await child.printed(/Ctrl-C stops/);
  socket = await Socket.greet(authority, {}, { node, path: '/?token=subscribe-old' });
  [postmaster] = postmasterId().split('\n');
  expect(await taken('old')).toEqual([true, true, true]);
});

test('the start names the address that is bound, and a certificate that does not fit', () => {
  expect(child.stdout).toContain('Belfry is running at https://push.example.org\n');
  expect(child.stdout).toMatch(new RegExp(`Listening +127.0.0.1:${ports.port} .this machine only`));
  expect(linesFrom(0).filter(({ level }) => level === 'warn')).toMatchObject([
    { msg: expect.stringContaining('does not cover push.example.org') },
  ]);
});

test("both ports have certbot's new certificate after SIGHUP, and the metric its expiry", async () => {
  const { serialNumber, validTo } = await renew();
  await hangUp();
  for (const [name, port] of Object.entries({ public: ports.port, control: ports.controlPort })) {
    expect((await certificateAt(port, { ca: authority.ca })).serialNumber).toBe(serialNumber);
    const series = `belfry_certificate_expiry_timestamp_seconds{port="${name}"}`;
    expect(await metricOf(node, series)).toBe(Date.parse(validTo) / 1000);
  }
});

test('a broken file is logged, and keeps its value', async () => {
  write('SUBSCRIBE_TOKEN', '');
  write('GATEWAY_TOKEN', 'a:gateway-twice\nb:gateway-twice');
  fs.rmSync(join(dataDir, 'CLUSTER_TOKEN'));
  write('NATS_URL', 'nats-wrong');
  fs.writeFileSync(controlCa, 'none');
  const errors = (await hangUp()).filter(({ level }) => level === 'error');
  expect(errors.map(({ msg }) => msg.split(' ').at(-1)).sort()).toEqual([
    '--control-ca',
    'BELFRY_CLUSTER_TOKEN_FILE',
    'BELFRY_GATEWAY_TOKEN_FILE',
    'BELFRY_NATS_URL_FILE',
    'BELFRY_SUBSCRIBE_TOKEN_FILE',
  ]);
  expect(await taken('old')).toEqual([true, true, true]);
  const series = 'belfry_task_failing{task="reload BELFRY_SUBSCRIBE_TOKEN_FILE"}';
  expect(await metricOf(node, series)).toBe(1);
});

test('new secrets take the place of the old, and one that needs a restart is named', async () => {
  const nextNats = await startNats(['--auth', 'nats-new', '--debug']);
  for (const [name, text] of Object.entries(secrets)) write(name, text.replace('-old', '-new'));
  write('NATS_URL', nextNats.url.replace('//', '//nats-new@'));
  fs.copyFileSync(authority.caPath, controlCa);
  const lines = await hangUp();
  expect(lines.find(({ msg }) => msg === 'Reloaded')).toMatchObject({
    changed: ['NATS_URL', 'SUBSCRIBE_TOKEN', 'GATEWAY_TOKEN', 'CLUSTER_TOKEN'].map(
      (name) => `BELFRY_${name}_FILE`,
    ),
    failing: [],
  });
  expect(lines.filter(({ msg }) => /restart/.test(msg))).toMatchObject([
    { level: 'warn', variable: 'BELFRY_GATEWAY_UPSTREAM_FILE' },
  ]);
  expect(await taken('new')).toEqual([true, true, true]);
  expect(await taken('old')).toEqual([false, false, false]);
  await nats.kill();
  await nextNats.child.printed(/Client connection created/);
  await child.printed(/Connected to NATS again/);
});

test('all that has ended nothing, and logged no secret', async () => {
  expect((await socket.register()).status).toBe(200);
  expect(postmasterId().split('\n')[0]).toBe(postmaster);
  expect(await child.stop()).toEqual({ code: 0, signal: null });
  expect(child.output).not.toMatch(/-(old|new|twice|wrong)\b|Unexpected error/);
});
