// Push services that behave as RFC 8030 allows, but as Belfry cannot be made to on cue.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import * as net from 'node:net';
import { onRelease } from '../support/scratch.ts';
import { Authority } from '../support/servers/authority.ts';
import { until } from '../support/wait.ts';
import { agentOf, consume, senderOf } from './parties.ts';

async function listening(server, scheme = 'http') {
  server.on('connection', (socket) => onRelease(() => socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => void server.close());
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

/** The client resets streams as it leaves, which is no failure of the test. */
const tolerant = (stream) => stream.on('error', (error) => (stream.failure = error));

function service(handle) {
  const server = http2.createServer();
  server.on('stream', (stream, headers) => handle(tolerant(stream).resume(), headers));
  return listening(server);
}

function answer(stream, status, headers = {}) {
  stream.respond({ ':status': status, ...headers }, { endStream: true });
}

function push(stream, id, status) {
  return new Promise((resolve) => {
    stream.pushStream({ ':path': `/m/${id}` }, (error, pushed) => {
      if (error) return resolve(false);
      answer(tolerant(pushed), status);
      pushed.on('close', () => resolve(true));
    });
  });
}

const ping = ({ session }) => new Promise((resolve) => session.ping(resolve));

/** A user agent of a service that has no sets and gives relative URLs. */
async function subscribed(onMonitor, options = {}) {
  let monitors = 0;
  const url = await service((stream, { ':method': method }) => {
    if (method === 'GET') return onMonitor(stream, ++monitors);
    if (method === 'DELETE') return answer(stream, 204);
    answer(stream, 201, { location: '/s/1', link: '</p/1>; rel="urn:ietf:params:push"' });
  });
  const agent = agentOf({ url, ...options });
  await agent.subscribe();
  return agent;
}

test('a sender that is throttled with 406 tries again, no sooner than told', async () => {
  let requests = 0;
  const url = await service((stream) =>
    ++requests === 1 ? answer(stream, 406, { 'retry-after': '1' }) : answer(stream, 201),
  );
  const delays = [];
  await senderOf({ onRetry: (_, delayMs) => delays.push(delayMs) }).send({ endpoint: url }, '');
  expect([requests, delays.length, delays[0] >= 1_000]).toEqual([2, 1, true]);
});

test('a consumer that is behind stops the reading, and then gets everything in order', async () => {
  const total = 2_000;
  let read = 0;
  const agent = await subscribed(async (stream) => {
    for (; read < total; read += 50) {
      await Promise.all(Array.from({ length: 50 }, (_, n) => push(stream, read + n, 200)));
      await ping(stream);
    }
  });
  const messages = agent.messages();
  const ids = [(await messages.next()).value.id];
  // Round trips on the other connection are the time in which the pushes would have run ahead.
  for (let trip = 0; trip < 100; trip++) await agent.subscribe();
  expect(read).toBeLessThan(200);
  while (ids.length < total) ids.push((await messages.next()).value.id);
  expect(ids).toEqual(Array.from({ length: total }, (_, n) => String(n)));
});

test.concurrent(
  'the monitor comes back after a 429, no sooner than told, and after a bare GOAWAY',
  async () => {
    const times = [];
    const agent = await subscribed((stream, attempt) => {
      times.push(performance.now());
      if (attempt === 1) answer(stream, 429, { 'retry-after': '1' });
      else if (attempt === 2) stream.session.goaway();
      else void push(stream, 'back', 200);
    });
    expect(await consume(agent).received(1)).toMatchObject([{ id: 'back' }]);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(1_000);
  },
);

test.concurrent(
  'a connection that answers no ping is replaced, after waits that differ',
  async () => {
    const url = await listening(net.createServer((socket) => tolerant(socket).resume()));
    const saved = [{ url, endpoint: url, keys: {} }];
    const retries = [];
    const onRetry = ({ message }, delayMs) => retries.push({ message, delayMs });
    const agents = Array.from({ length: 5 }, () =>
      agentOf({ url, saved, pingIntervalMs: 30, onRetry }),
    );
    const consumers = agents.map((agent) => consume(agent));
    await until(() => retries.length >= 10);
    for (const agent of agents) agent.close();
    expect(await Promise.all(consumers.map(({ ended }) => ended))).toEqual(
      agents.map(() => undefined),
    );
    expect(retries[0].message).toContain('a ping went unanswered');
    expect(new Set(retries.map(({ delayMs }) => delayMs)).size).toBeGreaterThan(2);
  },
);

test.concurrent('a receipt that overtakes its 202 is kept for it', async () => {
  let monitor;
  let posts = 0;
  const endpoint = await service(async (stream, { ':method': method }) => {
    if (method === 'GET') return (monitor = stream);
    if (method === 'DELETE') return answer(stream, 204);
    const id = ++posts;
    if (id === 2) {
      await push(await until(() => monitor), id, 204);
      await ping(monitor);
      await ping(monitor);
    }
    answer(stream, 202, { location: `/m/${id}`, link: '</r>; rel="urn:ietf:params:push:receipt"' });
  });
  const sender = senderOf();
  const first = await sender.send({ endpoint }, '', { receipt: true });
  const second = await sender.send({ endpoint }, '', { receipt: true });
  expect(await second.receipt).toEqual({ outcome: 'delivered' });
  await sender.close();
  expect(await first.receipt).toEqual({ outcome: 'unknown', reason: 'The sender was closed.' });
});

test.concurrent(
  'a message is sent again after a 503, but not when it may have been taken',
  async () => {
    let posts = 0;
    const endpoint = await service((stream) =>
      ++posts === 1 ? answer(stream, 503) : stream.session.destroy(),
    );
    await expect(senderOf().send({ endpoint }, 'x')).rejects.toMatchObject({ kind: 'interrupted' });
    expect(posts).toBe(2);
  },
);

test.concurrent('a service with only HTTP/1.1 and no receipts is sent to', async () => {
  const authority = new Authority();
  const issued = authority.issue('IP:127.0.0.1');
  const [key, cert] = [readFileSync(issued.key), readFileSync(issued.cert)];
  const server = https.createServer({ key, cert }, (request, response) => {
    request.resume().on('end', () => response.writeHead(201, { ttl: '5' }).end());
  });
  const endpoint = await listening(server, 'https');
  const sent = await senderOf({ ca: authority.ca }).send({ endpoint }, 'x', { receipt: true });
  expect(sent).toMatchObject({ status: 201, ttl: 5, location: undefined });
  expect(await sent.receipt).toMatchObject({ outcome: 'unknown' });
});

test.concurrent('a service that has moved below a path is still understood', async () => {
  const link = (path, relation) => `<${path}>; rel="urn:ietf:params:push${relation}"`;
  let body;
  const server = http2.createServer().on('stream', async (stream, headers) => {
    const request = `${headers[':method']} ${headers[':path']}`;
    const received = Buffer.concat(await tolerant(stream).toArray());
    if (request === 'POST /subscribe') {
      answer(stream, 201, { location: '/s', link: link('/push/p', '') });
    } else if (request === 'POST /push/p') {
      body = received;
      answer(stream, 202, { location: '/new/message/m', link: link('/r', ':receipt') });
    } else if (request === 'GET /s') {
      stream.pushStream({ ':path': '/message/m' }, (_, pushed) => {
        pushed.respond({ 'content-encoding': 'aes128gcm', link: link('/new/push/p', '') });
        tolerant(pushed).end(body);
      });
    } else if (request === 'GET /r') {
      stream.pushStream({ ':path': '/message/m' }, (_, pushed) => answer(tolerant(pushed), 204));
    } else answer(stream, 204);
  });
  const agent = agentOf({ url: await listening(server) });
  const options = { receipt: true, receiptTimeoutMs: 20_000 };
  const sent = await senderOf().send(await agent.subscribe(), 'secret', options);
  expect(await consume(agent).received(1)).toMatchObject([{ text: 'secret' }]);
  expect(await sent.receipt).toEqual({ outcome: 'delivered' });
});

test.concurrent('a plain server that hangs up on HTTP/2 is spoken to in HTTP/1.1', async () => {
  const server = http.createServer((request, response) => {
    if (request.method !== 'GET') return response.writeHead(204).end();
    const event = { location: `${url}/message/m`, push: url, data: 'aGk', headers: {} };
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.write(`event: message\ndata: ${JSON.stringify(event)}\n\n`);
  });
  const url = await listening(server.on('clientError', (_, socket) => socket.destroy()));
  const agent = agentOf({ url, saved: [{ url, endpoint: url, keys: {} }] });
  expect(await consume(agent).received(1)).toMatchObject([{ text: 'hi' }]);
});

test.each([{ ttl: -1 }, { ttl: 1.5 }, { topic: 'a b' }, { urgency: 'now' }])(
  '%j is refused before anything is sent',
  async (options) => {
    const sending = senderOf().send({ endpoint: 'http://127.0.0.1:1/' }, 'x', options);
    await expect(sending).rejects.toThrow(/^Cannot make the message/);
  },
);
