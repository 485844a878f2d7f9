// The least that Node can do to relay a POST to a receiver: no storage and no checks.
// Usage: node floor-relay.js <port> <certificate file> <key file>
import { readFileSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { WebSocketServer } from 'ws';

const [port, cert, key] = process.argv.slice(2);
const receivers = new Map();
const ignore = () => undefined;

const server = createSecureServer({
  cert: readFileSync(cert),
  key: readFileSync(key),
  allowHTTP1: true,
});

server.on('request', (request, response) => {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => {
    receivers.get(request.url)?.(Buffer.concat(chunks));
    response.writeHead(201, { 'content-length': 0 }).end();
  });
});

// HTTP/2 is served on bare streams, without the wrappers that the listener above brings in.
server.removeAllListeners('stream').on('stream', (monitor, headers) => {
  monitor.on('error', ignore);
  if (headers[':method'] === 'DELETE') return monitor.respond({ ':status': 204 });
  receivers.set(headers[':path'], (body) =>
    monitor.pushStream({ ':path': '/message' }, (_, pushed) => {
      pushed.respond();
      pushed.end(body);
    }),
  );
});

new WebSocketServer({ server, clientTracking: false }).on('connection', (socket, request) => {
  socket.on('error', ignore);
  receivers.set(request.url, (body) => socket.send(body));
});

server.listen({ port: Number(port), host: '127.0.0.1', backlog: 16_384 }, () =>
  console.log('Ready'),
);
