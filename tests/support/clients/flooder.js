// Wastes the time of a Belfry on loopback, from one address: see flood.ts. It ends at SIGINT, or
// after its count or time, and prints how its attempts were answered.
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import * as http2 from 'node:http2';
import * as tls from 'node:tls';
import { WebSocket } from 'ws';

const { kind, port, caPath, from, atOnce, count, seconds, insistOn } = JSON.parse(process.argv[2]);
const secureContext = tls.createSecureContext({ ca: readFileSync(caPath), ecdhCurve: 'X25519' });
const where = { host: '127.0.0.1', port, servername: 'localhost', localAddress: from };
const dial = (options) => tls.connect({ ...where, secureContext, ...options });
const random = (bytes) => randomBytes(bytes).toString('base64url');

const streamsOfASession = 500;
const sessions = [];

function sessionOf(lane) {
  const index = Math.floor(lane / streamsOfASession);
  if (sessions[index]?.closed === false && !sessions[index].destroyed) return sessions[index];
  const createConnection = () => dial({ ALPNProtocols: ['h2'] });
  sessions[index] = http2.connect(`https://localhost:${port}`, { createConnection });
  return sessions[index].on('error', () => tally('lost'));
}

function push(lane, headers) {
  const request = { ':method': 'POST', ':path': `/push/${random(16)}`, ttl: '60', ...headers };
  const stream = sessionOf(lane).request(request, { endStream: true }).resume();
  return new Promise((resolve, reject) => {
    stream.on('response', (response) => resolve(response[':status']));
    stream.on('error', reject).on('close', () => resolve('lost'));
  });
}

const { publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const key = publicKey.export({ type: 'spki', format: 'der' }).subarray(-65).toString('base64url');
const unsigned = ['{"typ":"JWT","alg":"ES256"}', '{}'].map((part) => btoa(part)).join('.');

const attempt = {
  'unknown endpoints': (lane) => push(lane, {}),
  'bad signatures': (lane) =>
    push(lane, { authorization: `vapid t=${unsigned}.${random(64)}, k=${key}` }),
  async handshakes() {
    const socket = dial();
    await once(socket, 'secureConnect');
    await once(socket.resume().end(), 'close');
    return 'handshake';
  },
  hellos() {
    const socket = new WebSocket(`wss://localhost:${port}/`, { createConnection: () => dial() });
    return new Promise((resolve, reject) => {
      socket.on('open', () => socket.send('{"messageType":"hello"}'));
      socket.on('message', () => (resolve('hello'), socket.terminate()));
      socket.on('unexpected-response', (_, { statusCode }) => {
        resolve(statusCode);
        socket.terminate();
      });
      socket.on('error', reject).on('close', resolve);
    });
  },
}[kind];

const answers = {};
const firstAfter = {};
const began = performance.now();
const elapsed = () => (performance.now() - began) / 1000;
let begun = 0;

function tally(answer) {
  if (!answers[answer] && ![429, 503, 1013, 'lost'].includes(answer)) console.log('Flooding');
  answers[answer] = (answers[answer] ?? 0) + 1;
  firstAfter[answer] ??= elapsed();
}

function finish() {
  console.log(JSON.stringify({ answers, firstAfter, seconds: elapsed() }));
  process.exit(0);
}

async function runLane(_, lane) {
  while (begun++ < count) {
    let answer;
    do tally((answer = await attempt(lane).catch(() => 'lost')));
    while (insistOn && answer !== insistOn);
  }
}

process.on('SIGINT', finish);
setTimeout(finish, seconds * 1000);
await Promise.all(Array.from({ length: atOnce }, runLane));
finish();
