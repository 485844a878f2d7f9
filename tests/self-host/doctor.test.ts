// `belfry doctor` with no proxy: healthy deployments, wrong settings, and things that are not Belfry.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { objectionTo } from '../../packages/cli/src/doctor/reach.ts';
import { BelfryNode, flagsOf, freePorts, startBelfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';
import { doctor, elsewhere, expectFailure, expectNothingLeft } from './doctor-run.ts';

const passed = ['connection', 'websocket', 'subscribe', 'vapid', 'body', 'delivery', 'receipt'];

function expectHealthy(result) {
  expect(result).toMatchObject({ code: 0, stderr: '', failed: [] });
  for (const step of [...passed, 'clean-up']) expect(result.steps[step]).toMatch(/^ok /);
}

async function serving(server) {
  server.on('connection', (socket) => onRelease(() => socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

// Its long wait passes while the other tests run.
let unanswered;
beforeAll(async () => {
  unanswered = doctor({ url: await serving(createServer(() => undefined)) });
});

describe('one process', () => {
  let deployment, reach;
  beforeAll(async () => {
    deployment = await deploy('single', { subscribeToken: 'sesame' });
    reach = { url: deployment.nodes[0].origin, ca: deployment.caPath, subscribeToken: 'sesame' };
  });
  afterEach(() => expectNothingLeft(deployment));
  afterAll(() => deployment?.stop());

  test('passes with the flags of serve, warns of what is only local, and writes no file', async () => {
    const { dataDir, port } = deployment.nodes[0].settings;
    const before = readdirSync(dataDir);
    const result = await doctor({ dataDir, port, idle: 0.1 }, { BELFRY_SUBSCRIBE_TOKEN: 'sesame' });
    expectHealthy(result);
    expect(result.steps.certificate).toMatch(/^warn .*Belfry local CA.*--domain/);
    expect(result.steps.endpoint).toMatch(/^warn .*only senders on this machine/);
    expect(result.steps.idle).toMatch(/^ok /);
    expect(readdirSync(dataDir)).toEqual(before);
  });

  test('takes an invitation, prints JSON, and never the token', async () => {
    const url = `${reach.url.replace('https', 'wss')}/?token=sesame`;
    const { code, stdout } = await doctor({ url, ca: reach.ca, json: true });
    const records = stdout.trimEnd().split('\n').map(JSON.parse);
    expect(code).toBe(0);
    expect(records).toHaveLength(12);
    expect(records).toContainEqual({ step: 'receipt', outcome: 'ok', detail: expect.any(String) });
    expect(stdout).not.toContain('sesame');
  });

  test('a token that is missing or wrong', async () => {
    const [missing, wrong] = await Promise.all(
      [undefined, 'wrong'].map((subscribeToken) => doctor({ ...reach, subscribeToken })),
    );
    expectFailure(missing, 'subscribe', /needs a token.*--subscribe-token/);
    expectFailure(wrong, 'subscribe', /not accepted.*admin invite/);
    expect(missing.steps.delivery).toMatch(/^skip /);
  });

  test.each([600, -600])('a clock that is %d s ahead', async (seconds) => {
    const result = await doctor(reach, elsewhere({ CLOCK_AHEAD: String(seconds) }));
    expectFailure(result, 'vapid', /clock.*NTP/);
  });

  test('a certificate that is not trusted, and a URL that has no TLS', async () => {
    const [untrusted, plain] = await Promise.all([
      doctor({ url: reach.url }),
      doctor({ url: reach.url.replace('https', 'http') }),
    ]);
    expectFailure(untrusted, 'certificate', /not trusted.*--ca/);
    expectFailure(plain, 'websocket', /Use https:\/\//);
  });

  test('a path that the service does not have', async () => {
    const result = await doctor({ ...reach, url: `${reach.url}/other` });
    expectFailure(result, 'websocket', /Belfry is there.*path that its --public-url has/);
  });

  test('forget removes a uaid with its channels, and does nothing to one that has none', async () => {
    const socket = await Socket.greet(deployment, {}, { path: '/?token=sesame' });
    const forget = { messageType: 'forget' };
    expect(await socket.ask(forget)).toEqual({ ...forget, status: 200 });
    expect(await socket.register()).toMatchObject({ status: 200 });
    socket.send(forget);
    expect(await socket.closed()).toMatchObject({ code: 4404 });
  });
});

describe('a process for each service', () => {
  let deployment, reach;
  beforeAll(async () => {
    deployment = await deploy('split', {}, { counts: { ingress: 1, connection: 1, receipt: 1 } });
    reach = { url: deployment.connection[0].origin, ca: deployment.caPath };
  });
  afterEach(() => expectNothingLeft(deployment));
  afterAll(() => deployment?.stop());

  test('passes', async () => {
    expectHealthy(await doctor(reach));
  });

  test('the URL of the ingress takes no phones', async () => {
    const result = await doctor({ ...reach, url: deployment.ingress[0].origin });
    expectFailure(result, 'websocket', /URL of the connection service/);
  });

  test('Ctrl-C while a receipt is awaited leaves nothing', async () => {
    const { child: frozen } = deployment.receipt[0];
    frozen.signal('SIGSTOP');
    const child = startBelfry(['doctor', ...flagsOf({ ...reach, dataDir: scratchFolder() })]);
    await until(async () => (await deployment.sql('select from belfry.receipts')).length > 0);
    child.signal('SIGINT');
    await until(async () => (await deployment.sql('select from belfry.sets')).length === 0);
    frozen.signal('SIGCONT');
    expect((await child.exited).code).toBe(130);
    expect(child.stdout).toMatch(/^ok +delivery .*\nok +clean-up .*\n$/m);
  });

  test('nodes that disagree on the URL of the ingress', async () => {
    const [ingress, { settings }] = [deployment.ingress[0], deployment.connection[0]];
    const ingressUrl = ingress.origin.replace('localhost', '127.0.0.1');
    const own = { ...settings, ...(await freePorts()), nodeName: 'other', ingressUrl };
    const other = await new BelfryNode(['connection'], own).start();
    const result = await doctor({ ...reach, url: other.origin });
    await other.stop();
    expectFailure(result, 'vapid', /aud claim.*same --public-url and --ingress-url/);
  });

  test('endpoints at which nothing listens', async () => {
    await deployment.ingress[0].stop();
    expectFailure(await doctor(reach), 'endpoint', /nothing listens there.*--ingress-url/);
  });
});

describe('with no Belfry', () => {
  /** A WebSocket server that answers each frame with what `reply` returns. */
  function talking(reply) {
    const server = createServer();
    new WebSocketServer({ server }).on('connection', (socket, request) => {
      socket.on('message', (data) => {
        const answer = reply(JSON.parse(data), socket, request);
        if (answer) socket.send(JSON.stringify(answer));
      });
    });
    return serving(server);
  }

  test('a server that never answers is given up on', async () => {
    expectFailure(await unanswered, 'websocket', /No answer came within 15 s/);
  });

  test('nothing listens, or the name is unknown', async () => {
    const port = await freePort();
    expectFailure(await doctor({ port }), 'connection', /nothing listens there.*firewall/);
    const unknown = await doctor({ url: 'https://nowhere.test' }, elsewhere());
    expectFailure(unknown, 'connection', /has no address.*DNS/);
  });

  test('a web site, of which one address is dead', async () => {
    const url = await serving(createServer((_, response) => response.end('<h1>Welcome</h1>')));
    const result = await doctor({ url: url.replace('127.0.0.1', 'half.test') }, elsewhere());
    expectFailure(result, 'websocket', /not Belfry.*proxy_pass/);
    expect(result.steps.connection).toMatch(/^warn .*does not at 127\.0\.0\.2.*DNS record/);
    const secure = await doctor({ url: url.replace('http', 'https') });
    expectFailure(secure, 'certificate', /handshake.*listen 443 ssl/);
  });

  test('a WebSocket that echoes', async () => {
    const result = await doctor({ url: await talking((frame) => frame) });
    expectFailure(result, 'websocket', /not Belfry/);
  });

  test("a server's text stays text, and cannot repeat the token", async () => {
    const url = await talking(({ messageType }, socket, request) => {
      if (messageType === 'hello') return { messageType, status: 200, uaid: 'u' };
      if (messageType === 'forget') return socket.close(4400);
      const detail = `\x1b[2J\nok\r${request.url} ses&ame ses%26ame`;
      return { messageType, status: 400, error: 'x', detail };
    });
    const result = await doctor({ url, subscribeToken: 'ses&ame' });
    expectFailure(result, 'subscribe', '\\u001b[2J ok\\u000d/?token=*** … … ');
    // As release 0.1 does, it has refused the frame that removes a uaid.
    expect(result.steps['clean-up']).toMatch(/^warn .*keeps the empty device/);
  });

  test('an endpoint that leads to this machine is not followed', async () => {
    let visits = 0;
    const inner = await serving(createServer().on('connection', () => visits++));
    const answers = { status: 200, uaid: 'u', pushEndpoint: `${inner}/push/x` };
    const url = await talking(({ messageType }) => ({ messageType, ...answers }));
    const result = await doctor({ url: url.replace('127.0.0.1', 'push.test') }, elsewhere());
    expectFailure(result, 'endpoint', /no address for other machines.*--public-url http:\/\/push/);
    expect(visits).toBe(0);
  });
});

// Only compared: nothing is sent to these addresses.
test.each([
  ['8.0.0.1', '9.0.0.1', undefined],
  ['127.0.0.1', '9.0.0.1', undefined],
  ['10.0.0.1', '192.168.0.1', undefined],
  ['8.0.0.1', '10.0.0.1', 'which leads into a private network'],
  ['8.0.0.1', 'fd00::1', 'which leads into a private network'],
  ['10.0.0.1', '::ffff:127.0.0.1', 'which leads into this machine'],
  ['127.0.0.1', 'fe80::1', 'which is a link-local or reserved address'],
])('from a service at %s, a URL at %s: %s', (from, to, objection) => {
  const place = (name, address) => ({ url: new URL(`https://${name}.test`), addresses: [address] });
  expect(objectionTo(place('given', to), place('service', from))).toBe(objection);
});
