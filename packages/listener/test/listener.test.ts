import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { pino } from 'pino';
import { until } from '../../../tests/support/wait.ts';
import { Clients } from '../src/clients.ts';
import { Listener } from '../src/http/listener.ts';
import { Router } from '../src/http/router.ts';

const limits = { maxConnections: 100, maxStreams: 10, maxHeaderSize: 16_384, requestTimeout: 60 };
let clients, listener, port, warnings;

beforeEach(async () => {
  warnings = [];
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line)) });
  clients = new Clients(60);
  listener = new Listener({ ...limits, tls: 'off', proxyProtocol: false }, {}, clients, log);
  port = await listener.bind('127.0.0.1', 0, '--port');
  listener.serve(new Router([{ path: '/', methods: { GET: (one) => one.respond(204) } }]));
});
afterEach(() => (clients.close(), listener.close()));

async function get(localAddress, path, headers = {}) {
  const options = { host: '127.0.0.1', port, localAddress, path, headers, agent: false };
  const [response] = await once(request(options).end(), 'response');
  return response.resume().statusCode;
}

test('it tells the pressure, and who has the most connections and the most waste', async () => {
  const { fairness } = listener;
  const sockets = ['127.0.0.3', '127.0.0.4', '127.0.0.4'].map((localAddress) =>
    connect({ host: '127.0.0.1', port, localAddress }).resume(),
  );
  await until(() => listener.connections === 3);
  expect(fairness.pressures).toEqual({
    connections: { used: 3, limit: 100, reserve: 10 },
    monitors: { used: 0, limit: 400, reserve: 40 },
    requests: { used: 0, limit: 20_000, reserve: 2_000 },
  });
  expect(fairness.mostConnections(1)).toEqual([{ client: '127.0.0.4', count: 2 }]);

  for (const socket of sockets) socket.end();
  expect([await get('127.0.0.5', '/nothing'), await get('127.0.0.6', '/')]).toEqual([404, 204]);
  await until(() => listener.connections === 0);
  expect(fairness.mostConnections(5)).toEqual([]);
  expect(fairness.mostWaste(5)).toEqual([
    { client: '127.0.0.4', count: 8 },
    { client: '127.0.0.3', count: 4 },
    { client: '127.0.0.5', count: 1 },
  ]);
});

test.each(['x-forwarded-for', 'forwarded', 'x-real-ip'])('%s is warned of once', async (header) => {
  await get('127.0.0.3', '/');
  expect(warnings).toEqual([]);
  for (const from of ['127.0.0.3', '127.0.0.4']) await get(from, '/', { [header]: '192.0.2.1' });
  expect(warnings).toMatchObject([{ header, msg: expect.stringContaining('--trusted-proxy') }]);
});

test('a body that comes with its headers is read without the work of a stream', async () => {
  const seen = [];
  async function POST(exchange) {
    const body = await exchange.readBody(100);
    seen.push([String(body), exchange.request.readableFlowing]);
    exchange.respond(204);
  }
  listener.serve(new Router([{ path: '/', methods: { POST } }]));
  const head = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 4\r\n';
  const socket = connect(port, '127.0.0.1');

  socket.write(`${head}\r\nfast`);
  await once(socket, 'data');
  socket.write(`${head}Expect: 100-continue\r\n\r\n`);
  await once(socket, 'data');
  socket.write('slow');
  await once(socket, 'data');
  socket.destroy();

  expect(seen).toEqual([
    ['fast', null],
    ['slow', true],
  ]);
});
