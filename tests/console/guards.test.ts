import { once } from 'node:events';
import { WebSocket } from 'ws';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { stored } from '../support/clients/monitors.ts';
import { Postgres } from '../support/database/postgres.ts';
import { Relay } from '../support/servers/relay.ts';
import { onRelease } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const answers = ['overview', 'history', 'devices'].map((name) => `/console/${name}`);
const token = 'let-me-ring';
let deployment, http, admin;

beforeAll(async () => {
  const settings = { subscribeToken: token, consoleName: 'Ops.Example', pingInterval: 2 };
  deployment = await deploy(
    'single',
    { ...settings, tls: 'off' },
    { postgres: await Postgres.start() },
  );
  http = new Http(deployment);
  admin = deployment.nodes[0].admin;
});
afterAll(() => deployment?.stop());

const statusOf = async (path, headers, method = 'GET') =>
  (await http.h1(method, admin + path, { headers })).status;

/** The socket of a page, which sends `first` when it opens. */
async function openTrial(first = { type: 'subscribe', token }, url = admin, options = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/console/trial`, options);
  const frames = [];
  socket.on('message', (data) => frames.push(JSON.parse(data)));
  await once(socket, 'open');
  onRelease(() => socket.terminate());
  const send = (frame) => socket.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
  if (first) send(first);
  const frame = (type) => until(() => frames.find((one) => one.type === type), `a ${type} frame`);
  return { socket, frames, send, frame };
}

async function rowsLeft() {
  const tables = ['sets', 'subscriptions', 'messages', 'receipt_subscriptions', 'receipts'];
  const counts = tables.map((table) => `(select count(*) from belfry.${table})`);
  return (await deployment.sql(`select (${counts.join(' + ')})::int as rows`))[0].rows;
}
const nothingLeft = () => until(async () => (await rowsLeft()) === 0, 'every row to go');

describe('requests', () => {
  test.each([
    ['localhost:1234', 200],
    ['LOCALHOST', 200],
    ['127.0.0.1:1234', 200],
    ['[::1]:9464', 200],
    ['ops.example', 200],
    ['rebound.example:9464', 403],
    ['localhost.rebound.example', 403],
    ['127.0.0.1.rebound.example', 403],
    ['rebound.example@localhost', 403],
  ])('Host %s gets %i from the console, and 200 from the rest', async (host, status) => {
    for (const path of ['/', ...answers, '/console/main.js']) {
      expect(await statusOf(path, { host })).toBe(status);
    }
    const unknown = await statusOf('/console/device?id=00000000', { host });
    expect(unknown).toBe(status === 200 ? 404 : 403);
    for (const path of ['/healthz', '/readyz', '/metrics']) {
      expect(await statusOf(path, { host })).toBe(200);
    }
  });

  test.each([
    [{ origin: 'http://localhost:1234' }, 200],
    [{ origin: 'https://localhost:1234' }, 200],
    [{ origin: 'http://localhost:4321' }, 403],
    [{ origin: 'http://other.example' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'script' }, 403],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'iframe' }, 403],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, 200],
  ])('%j gets %i', async (headers, status) => {
    for (const path of ['/', ...answers]) {
      expect(await statusOf(path, { host: 'localhost:1234', ...headers })).toBe(status);
    }
  });

  test.each([{ origin: 'http://other.example' }, { headers: { host: 'rebound.example' } }])(
    'a socket with %j is refused',
    async (options) => {
      await expect(openTrial(undefined, admin, options)).rejects.toThrow('403');
    },
  );

  test('there is nothing to change, and no file but those of the page', async () => {
    for (const path of [...answers, '/console/device?id=00000000']) {
      for (const method of ['POST', 'DELETE']) expect(await statusOf(path, {}, method)).toBe(405);
    }
    expect(await statusOf('/console/trial', {})).toBe(426);
    // With TLS off there is no local CA.
    for (const name of ['drain', 'remove', 'invite', 'ca.pem', 'ca-key.pem', '..%2flib%2fcli.js']) {
      expect(await statusOf(`/console/${name}`, {})).toBe(404);
    }
    const { headers } = await http.h1('GET', `${admin}/`);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  });

  test.each([
    ['history?span=year', /span: .*"minutes"\|"hour"\|"day"/],
    ['history?span=constructor', /span: /],
    ['devices?kind=pager', /kind: .*"websocket"/],
    ['devices?state=asleep&waiting=perhaps', /state: .*; waiting: /],
    ['devices?after=%27', /after: expected the `next`/],
    ['devices?invitation=a%00', /invitation: expected no control character/],
    ['device', /id: /],
    ['device?id=1234567', /id: expected 8 to 32 hex digits/],
  ])('%s is refused with its cause', async (path, detail) => {
    const { status, json } = await http.h1('GET', `${admin}/console/${path}`);
    expect([status, json.detail]).toEqual([400, expect.stringMatching(detail)]);
  });

  test('a probe that offers h2c is answered as any other', async () => {
    const headers = { connection: 'upgrade', upgrade: 'h2c' };
    expect(await statusOf('/readyz', headers)).toBe(200);
    expect((await http.h1('GET', `${admin}/metrics`, { headers })).text).toContain('belfry_');
  });
});

describe('a trial', () => {
  test.each([
    [{ type: 'subscribe', token: '' }, /not the subscribe token/],
    [{ type: 'subscribe' }, /must subscribe once/],
    [{ type: 'acknowledge', id: 'x' }, /must subscribe once/],
    ['{', /must subscribe once/],
  ])('that begins with %j makes nothing', async (first, detail) => {
    const trial = await openTrial(first);
    await once(trial.socket, 'close');
    expect(trial.frames).toEqual([{ type: 'ended', detail: expect.stringMatching(detail) }]);
    expect(await rowsLeft()).toBe(0);
  });

  test('cannot acknowledge the message of another subscription', async () => {
    const { headers } = await http.h1(
      'POST',
      `${deployment.nodes[0].origin}/subscribe?token=${token}`,
    );
    const [, push, set] = /<(.*?)>.*<(.*?)>/.exec(headers.link);
    const { id } = await http.send(push, 'private');
    const trial = await openTrial();
    await trial.frame('message');
    trial.send({ type: 'acknowledge', id });
    expect((await trial.frame('ended')).detail).toMatch(/only what it was sent/);
    expect((await stored(http, headers.location)).texts).toEqual(['private']);
    expect(JSON.stringify(trial.frames)).not.toContain('private');
    await http.h2('DELETE', set);
    await nothingLeft();
  });

  test('has a receipt only once its page has acknowledged, and a 410 for what expires', async () => {
    const trial = await openTrial();
    const { push, receipts, localCa } = await trial.frame('subscribed');
    expect(localCa).toBe(false);
    const link = `<${receipts}>; rel="urn:ietf:params:push:receipt"`;
    const brief = await http.send(push, '', { ttl: '1', prefer: 'respond-async', link });
    expect(await trial.frame('receipt')).toEqual({ type: 'receipt', id: brief.id, status: 410 });

    const { id } = await trial.frame('message');
    trial.send({ type: 'acknowledge', id });
    await until(() => trial.frames.some((frame) => frame.id === id && frame.status === 204));
    for (let again = 0; again < 2; again++) trial.send({ type: 'acknowledge', id });
    await trial.frame('ended');
    await nothingLeft();
  });

  test('is one of at most 16, and leaves its place and no row when it goes', async () => {
    const trials = await Promise.all(Array.from({ length: 20 }, () => openTrial()));
    await until(() => trials.every(({ frames }) => frames.length > 0), 'every answer');
    const refused = trials.filter(({ frames }) => frames[0].type === 'ended');
    expect(refused.map(({ frames }) => frames[0].detail)).toEqual(
      Array(4).fill(expect.stringMatching(/^16 pages/)),
    );
    for (const { socket } of trials) socket.terminate();
    await nothingLeft();
    const next = await openTrial();
    await next.frame('message');
    next.socket.close();
    await nothingLeft();
  });

  test('goes when its page has fallen silent, or never subscribes', async () => {
    const tunnel = await Relay.to(deployment.nodes[0].settings.adminPort);
    const trial = await openTrial(undefined, `http://127.0.0.1:${tunnel.port}`);
    trial.socket.on('error', () => trial.socket.terminate());
    await trial.frame('message');
    expect(await rowsLeft()).toBeGreaterThan(0);
    tunnel.cut();

    const mute = await openTrial(null);
    await once(mute.socket, 'close');
    expect(mute.frames).toEqual([{ type: 'ended', detail: expect.stringMatching(/in time/) }]);
    await nothingLeft();
  });

  test('that ends while the database is down goes when it is back', async () => {
    const trial = await openTrial();
    await trial.frame('message');
    await deployment.postgres.stop();
    trial.socket.close();
    const overview = async () => (await fetch(`${admin}/console/overview`)).json();
    await until(async () => (await overview()).nodes[0].state === 'unready', 'the outage');
    expect((await overview()).warnings).toEqual(['The database cannot be reached.']);
    expect(await statusOf('/console/history', {})).toBe(200);
    const { status, json } = await http.h1('GET', `${admin}/console/devices`);
    expect([status, json.detail]).toEqual([503, expect.stringMatching(/database/i)]);
    expect((await (await openTrial()).frame('ended')).detail).toMatch(/database/i);

    await deployment.postgres.start();
    await nothingLeft();
  });
});
