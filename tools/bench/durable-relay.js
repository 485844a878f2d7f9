// The least that keeps Belfry's promise, for Bun: each push is a row that is committed before the
// answer, and deleted when the receiver acknowledges it. Nothing is checked, counted or limited.
// Usage: bun durable-relay.js <port> <certificate file> <key file> <database URL> own|handed
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import * as net from 'node:net';
import * as tls from 'node:tls';
import pg from 'pg';
import { bigints, byteas, uuids } from '../../packages/store/src/batching/arrays.ts';

const [port, cert, key, databaseUrl, sockets] = process.argv.slice(2);
const origin = `https://localhost:${port}`;
const receivers = new Map();

const [accepting, finishing] = [new pg.Client(databaseUrl), new pg.Client(databaseUrl)];
await Promise.all([accepting.connect(), finishing.connect()]);
await accepting.query(`
  create table subscriptions (id uuid primary key, last_seq bigint default 0) with (fillfactor = 70);
  create table messages (
    id uuid, seq bigint, expires_at timestamptz default now() + '60s', body bytea,
    xid xid8 default pg_current_xact_id(), primary key (id, seq)
  );
  create index on messages (expires_at);
  create index on messages (xid);
  set enable_seqscan = off`);
await finishing.query('set enable_seqscan = off');

/** Collects items, and runs one batch at a time. */
function batches(pauseMs, run) {
  const waiting = [];
  let running = false;
  return async (item) => {
    waiting.push(item);
    if (running) return;
    running = true;
    while (waiting.length > 0) {
      await new Promise((go) => (pauseMs ? setTimeout(go, pauseMs) : setImmediate(go)));
      await run(waiting.splice(0));
    }
    running = false;
  };
}

const keysOf = (items) => [uuids(items, ({ id }) => id), bigints(items, ({ seq }) => seq)];

const accept = batches(0, async (pushes) => {
  await accepting.query({
    name: 'accept',
    text: `
      with numbered as (update subscriptions set last_seq = last_seq + 1 where id = any ($1))
      insert into messages (id, seq, body) select * from unnest($1::uuid[], $2::bigint[], $3::bytea[])`,
    values: [...keysOf(pushes), byteas(pushes, ({ body }) => body)],
  });
  for (const { id, seq, body, response } of pushes) {
    const version = `${id}${seq}`;
    response
      .writeHead(201, { location: `${origin}/message/${version}`, 'content-length': 0 })
      .end();
    const data = body.toString('base64url');
    receivers.get(id).socket.send(JSON.stringify({ messageType: 'notification', version, data }));
  }
});

const finish = batches(50, (acks) =>
  finishing.query({
    name: 'finish',
    text: `delete from messages where (id, seq) in (select * from unnest($1::uuid[], $2::bigint[]))`,
    values: keysOf(acks),
  }),
);

// Bun has native code for a server with a port of its own, and for its own `ws`. Belfry cannot use it:
// its one port also takes HTTP/2 and the PROXY protocol, so it hands each socket over.
const isHanded = sockets === 'handed';
const pair = { cert: readFileSync(cert), key: readFileSync(key) };
const server = isHanded ? http.createServer() : https.createServer(pair);
const secure = tls.createServer(pair, (socket) => server.emit('connection', socket));
const front = net.createServer({ noDelay: true }, (socket) => secure.emit('connection', socket));
const { WebSocketServer } = await import(isHanded ? '../node_modules/ws/wrapper.mjs' : 'ws');

server.on('request', (request, response) => {
  const [id, chunks] = [request.url.slice('/push/'.length), []];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => {
    accept({ id, seq: ++receivers.get(id).seq, body: Buffer.concat(chunks), response });
  });
});

new WebSocketServer({ server, clientTracking: false }).on('connection', (socket) => {
  socket.on('error', () => undefined);
  socket.on('message', async (text) => {
    const { messageType, updates } = JSON.parse(text);
    if (messageType === 'hello') return socket.send('{}');
    if (messageType === 'ack') {
      const [{ version }] = updates;
      return finish({ id: version.slice(0, 32), seq: Number(version.slice(32)) });
    }
    const id = randomUUID().replaceAll('-', '');
    await accepting.query('insert into subscriptions (id) values ($1)', [id]);
    receivers.set(id, { socket, seq: 0 });
    socket.send(JSON.stringify({ pushEndpoint: `${origin}/push/${id}` }));
  });
});

(isHanded ? front : server).listen(Number(port), '127.0.0.1', () => console.log('Ready'));
