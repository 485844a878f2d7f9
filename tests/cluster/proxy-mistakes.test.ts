// A proxy that is set up wrongly shows in the log, once.
import { once } from 'node:events';
import { connect } from 'node:net';
import { deploy } from '../support/belfry/deployment.ts';
import { until } from '../support/wait.ts';

const headers = {
  text: 'PROXY TCP4 198.51.100.7 127.0.0.1 4711 443\r\n',
  binary: Buffer.from('0d0a0d0a000d0a515549540a2111000cc63364077f000001126701bb', 'hex'),
};
const request = (line = '') => `GET / HTTP/1.1\r\nhost: x\r\nconnection: close\r\n${line}\r\n`;
let deployment, node;
afterEach(() => deployment?.stop());

async function start(settings) {
  deployment = await deploy('single', settings);
  [node] = deployment.nodes;
}

async function say(...parts) {
  const socket = connect(node.settings.port, '127.0.0.1');
  socket.write(Buffer.concat(parts.map((part) => Buffer.from(part))));
  await new Promise((resolve) => socket.on('error', resolve).on('close', resolve).resume());
}

const told = (text) => node.log.split(text).length - 1;

test.each([
  ['on', 'binary'],
  ['off', 'text'],
])('with --tls %s, a %s PROXY header that nobody expects', async (tls, kind) => {
  await start({ tls });
  for (const header of [headers[kind], ...Object.values(headers)]) await say(header, request());
  await until(() => told('add --proxy-protocol') > 0, 'the warning');
  expect(told('add --proxy-protocol')).toBe(1);
});

test('with --proxy-protocol: no header is told, a health check is not, and X-Real-IP is', async () => {
  await start({ tls: 'off', proxyProtocol: true, trustedProxy: '127.0.0.1' });
  // The reset has come before the node takes the connection.
  node.child.process.kill('SIGSTOP');
  const check = connect(node.settings.port, '127.0.0.1');
  await once(check, 'connect');
  await new Promise((resolve) => check.write(headers.text, resolve));
  await once(check.resetAndDestroy(), 'close');
  node.child.process.kill('SIGCONT');

  await say(request());
  await say('PROXY UNKNOWN\r\n', request('x-real-ip: 198.51.100.7\r\n'));
  await until(() => told('not in X-Forwarded-For') > 0, 'the warning');
  expect([told('without a PROXY header'), told('not trusted')]).toEqual([1, 0]);
});
