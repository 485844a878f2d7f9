import { once } from 'node:events';
import { connect } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, Http, responseOf } from '../support/clients/http.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { requestHead } from '../support/clients/raw-http1.ts';
import { onRelease } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
const preface = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n';
const emptySettings = '\0\0\0\x04\0\0\0\0\0';
/** A HEADERS frame that promises a CONTINUATION. */
const unfinishedHeaders = '\0\0\x01\x01\0\0\0\0\x01\x83';
let secure, proxied, push;

beforeAll(async () => {
  const hasty = { requestTimeout: 1, pingInterval: 1.5 };
  [secure, proxied] = await cluster.addAll(hasty, { ...hasty, tls: 'off', proxyProtocol: true });
  ({ push } = await http.subscribe({ node: secure }));
});

const tcp = (node) => connect(node.settings.port, '127.0.0.1');
const tls = (protocol) =>
  connectTls({
    socket: tcp(secure),
    servername: 'localhost',
    ca: cluster.ca,
    ALPNProtocols: [protocol],
  });

/** Writes `text`, then `drip` again and again. Returns what came before the server hung up. */
async function stall(socket, text, drip = '') {
  let answer = '';
  socket.setEncoding('latin1').on('data', (chunk) => (answer += chunk));
  socket.on('error', () => socket.destroy()).write(text, 'latin1');
  onRelease(() => socket.destroy());
  const timer = setInterval(() => socket.writable && socket.write(drip), 200);
  await until(() => socket.destroyed, 'the server to hang up').finally(() => clearInterval(timer));
  return answer;
}

const header = 'PROXY UNKNOWN\r\n';
const head = () => requestHead('POST', push, 'TTL: 60', 'Content-Length: 4000');
const timedOut = /^HTTP\/1.1 408 .*request_timeout/s;
const goaway = /\0\0\x08\x07\0\0\0\0\0/; // eslint-disable-line no-control-regex

test.concurrent.each([
  ['no TLS handshake', /^$/, () => stall(tcp(secure), '')],
  ['a dripping TLS handshake', /^$/, () => stall(tcp(secure), '\x16\x03\x01\x10\0', '\x01')],
  ['half a PROXY header', /^$/, () => stall(tcp(proxied), 'PROXY TCP4 ')],
  ['half a preface of h2c', /^$/, () => stall(tcp(proxied), `${header}PRI * `)],
  ['no request', timedOut, () => stall(tls('http/1.1'), '')],
  ['dripping headers', timedOut, () => stall(tls('http/1.1'), head().slice(0, -2), 'a: b\r\n')],
  ['a dripping body', timedOut, () => stall(tls('http/1.1'), head(), 'x')],
  ['a dripping body without TLS', timedOut, () => stall(tcp(proxied), header + head(), 'x')],
  ['no HTTP/2 settings', goaway, () => stall(tls('h2'), preface)],
  [
    'unfinished HTTP/2 headers',
    goaway,
    () => stall(tls('h2'), preface + emptySettings + unfinishedHeaders),
  ],
])('a connection with %s is closed', async (_, answer, attempt) => {
  expect(await attempt()).toMatch(answer);
});

test('a stalled HTTP/2 body gets 408, and ends only its stream', async () => {
  const session = http.connect(secure.origin);
  const stream = session.request({ ':method': 'POST', ':path': new URL(push).pathname, ttl: '60' });
  stream.write('half');
  const closed = once(stream, 'close');
  expectProblem(await responseOf(stream), 408, 'request_timeout');
  await closed;
  expect((await http.h2('POST', at(secure, push), { session, headers: { ttl: '0' } })).status).toBe(
    201,
  );
  expect(await cluster.sql('select from belfry.messages')).toEqual([]);
});
