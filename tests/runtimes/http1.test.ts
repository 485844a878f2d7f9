// The bounds of TCP, TLS and HTTP/1.1 that come from the runtime.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { Authority } from '../support/servers/authority.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { metricOf } from '../support/belfry/health.ts';
import { Http } from '../support/clients/http.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { startOnRuntime } from '../support/belfry/on-runtime.ts';
import { rawConnection, rawExchange, requestHead } from '../support/clients/raw-http1.ts';
import { onRelease } from '../support/scratch.ts';
import { writeUnread } from '../support/clients/unread.ts';
import { inParallel, until } from '../support/wait.ts';

const cluster = onDemand();
const authority = new Authority();
const http = new Http(authority);
const files = authority.issue();
let node, hasty, push;

beforeAll(async () => {
  const certificate = { tlsCert: files.cert, tlsKey: files.key };
  [node, hasty] = await cluster.addAll(
    { ...certificate, requestTimeout: 600 },
    { ...certificate, requestTimeout: 1 },
  );
  ({ push } = await http.subscribe({ node }));
});

function tcp(port) {
  const socket = connect(port, '127.0.0.1');
  onRelease(() => socket.destroy());
  return socket.on('error', () => socket.destroy());
}

function tls(options) {
  const socket = connectTls({
    host: '127.0.0.1',
    port: node.settings.port,
    ca: authority.ca,
    ...options,
  });
  onRelease(() => socket.destroy());
  return socket;
}

test('the system queues 16,384 connections for the port, or as many as it allows', () => {
  const allowed = Number(readFileSync('/proc/sys/net/core/somaxconn', 'utf8'));
  const filter = `sport = :${node.settings.port}`;
  const [, , queue] = execFileSync('ss', ['-Hltn', filter], { encoding: 'utf8' }).split(/ +/);
  expect(Number(queue)).toBe(Math.min(16_384, allowed));
});

describe('TLS', () => {
  test.each(['AES128-GCM-SHA256', 'ECDHE-ECDSA-AES128-SHA'])('%s is refused', async (ciphers) => {
    const socket = tls({ maxVersion: 'TLSv1.2', ciphers });
    await expect(once(socket, 'secureConnect')).rejects.toThrow(/handshake failure|disconnected/);
  });

  test('a client cannot renegotiate without end', async () => {
    const socket = tls({ maxVersion: 'TLSv1.2' }).resume();
    await once(socket, 'secureConnect');
    const ended = new Promise((resolve) => socket.on('error', resolve).on('close', resolve));
    const again = () =>
      new Promise((resolve) => socket.renegotiate({}, (error) => resolve(!error)));
    let done = 0;
    while (done < 10 && (await Promise.race([again(), ended.then(() => false)]))) done++;
    expect(done).toBeLessThan(10);
  });

  test('a session ticket is taken until the port gets a new context', async () => {
    async function visit(session) {
      const socket = tls({ session });
      let ticket;
      socket.on('session', (issued) => (ticket = issued));
      socket.write(requestHead('GET', push, 'Connection: close'));
      await once(socket, 'secureConnect');
      const resumed = socket.isSessionReused();
      await once(socket.resume(), 'close');
      return { ticket, resumed };
    }
    const { ticket } = await visit();
    expect((await visit(ticket)).resumed).toBe(true);
    const next = authority.issue();
    for (const part of ['cert', 'key']) copyFileSync(next[part], files[part]);
    await node.child.printed(/Using a new certificate/);
    expect((await visit(ticket)).resumed).toBe(false);
  });

  test('the same certificate, applied again, also has a new key for tickets', async () => {
    const server = startOnRuntime(`
      import { readFileSync } from 'node:fs';
      import { createServer } from 'node:tls';
      const [cert, key] = ${JSON.stringify([files.cert, files.key])}.map((one) => readFileSync(one));
      const server = createServer({ cert, key }, (socket) => socket.end('hello'));
      server.listen(0, '127.0.0.1', () => console.log('Port', String(server.address().port)));
      process.on('SIGHUP', () => (server.setSecureContext({ cert, key }), console.log('Applied')));`);
    const port = Number((await server.printed(/Port (\d+)/))[1]);
    const [session] = await once(tls({ port }).resume(), 'session');
    async function resumes() {
      const socket = tls({ port, session });
      await once(socket, 'secureConnect');
      return socket.isSessionReused();
    }
    expect(await resumes()).toBe(true);
    server.signal('SIGHUP');
    await server.printed(/Applied/);
    expect(await resumes()).toBe(false);
  });
});

describe('HTTP/1.1', () => {
  test.each([
    ['one header', () => `${requestHead('POST', push).slice(0, -2)}x: ${'x'.repeat(20_000)}`],
    ['many headers', () => requestHead('POST', push).slice(0, -2) + 'x: y\r\n'.repeat(10_000)],
    ['a target', () => `GET /${'x'.repeat(20_000)}`],
    [
      'a trailer',
      () =>
        `${requestHead('POST', push, 'TTL: 0', 'Transfer-Encoding: chunked')}0\r\nx: ${'x'.repeat(20_000)}`,
    ],
  ])('431 does not wait for the end of %s', async (_, text) => {
    const [response] = await rawExchange(authority, push, text());
    expectProblem(response, 431, 'headers_too_large');
  });

  test('the extension of a chunk cannot go on without end', async () => {
    const head = requestHead('POST', push, 'TTL: 0', 'Transfer-Encoding: chunked');
    const [response] = await rawExchange(authority, push, `${head}1;${'x'.repeat(20_000)}`);
    expectProblem(response, 400, 'request_invalid');
  });

  test('a client that sends requests and reads no answer is cut off, or no longer read', async () => {
    const { socket } = await rawConnection(authority, push);
    const requests = requestHead('GET', `${node.origin}/nothing`, `x: ${'x'.repeat(400)}`);
    expect(await writeUnread(socket, () => requests.repeat(50))).not.toBe('taken');
    socket.destroy();
    const inFlight = () => metricOf(node, 'belfry_resource_used{resource="requests"}');
    await until(async () => (await inFlight()) === 0, 'the requests to end');
  });

  test('a body that nobody reads cannot keep its connection', async () => {
    const { socket, responses } = await rawConnection(authority, hasty.origin);
    socket.write(requestHead('POST', `${hasty.origin}/nothing`, 'Content-Length: 4000'));
    const drip = setInterval(() => socket.writable && socket.write('x'), 200);
    await until(() => socket.destroyed, 'the server to hang up').finally(() => clearInterval(drip));
    expect((await responses)[0].status).toBe(404);
  });

  // The real time is over a minute, so this is the same server with a shorter one.
  test('an idle connection is closed, and one that waits for an answer is not', async () => {
    const server = startOnRuntime(`
      import { createServer } from 'node:net';
      import { createHttp1Server } from './packages/listener/src/http/http1.ts';
      const answer = (exchange) => exchange.path === '/now' && exchange.respond(204);
      const http = createHttp1Server({ timeoutMs: 60_000 }, { maxHeaderSize: 1_000 }, answer);
      console.log('Idle', String(http.keepAliveTimeout));
      http.keepAliveTimeout = 200;
      const tcp = createServer((socket) => http.emit('connection', socket));
      tcp.listen(0, '127.0.0.1', () => console.log('Port', String(tcp.address().port)));`);
    const [, idleMs, port] = await server.printed(/Idle (\d+)\nPort (\d+)/);
    expect(idleMs).toBe('75000');
    const get = (path) => requestHead('GET', `http://localhost${path}`);
    const waiting = tcp(Number(port));
    waiting.write(get('/now'));
    await once(waiting, 'data');
    waiting.write(get('/later'));
    const idle = tcp(Number(port)).resume();
    idle.write(get('/now'));
    await until(() => idle.destroyed, 'the server to hang up');
    expect(idle.bytesRead).toBeGreaterThan(0);
    expect(waiting.destroyed).toBe(false);
  });
});

test('the admin port takes 1,000 connections, and closes the rest', async () => {
  const { adminPort } = hasty.settings;
  const sockets = await inParallel(1_010, 20, async () => {
    const socket = tcp(adminPort).resume();
    await once(socket, 'connect');
    return socket;
  });
  const closed = () => sockets.filter(({ destroyed }) => destroyed).length;
  await until(() => closed() >= 10, 'the last connections to be closed');
  expect(closed()).toBe(10);
  for (const socket of sockets) socket.destroy();
  await until(() => hasty.readiness().catch(() => false), 'the port to answer again');
});
