import { belfry } from '../support/belfry/command.ts';
import { call } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { eventMonitor, stored } from '../support/clients/monitors.ts';
import { Socket } from '../support/clients/socket.ts';

const cleanExit = { code: 0, signal: null };
let deployment, node;

beforeAll(async () => {
  deployment = await deploy('single');
  [node] = deployment.nodes;
});
afterAll(() => deployment.stop());

test('on SIGTERM a lone node closes every client at once, and loses nothing', async () => {
  const http = new Http(deployment);
  const { url, push } = await http.subscribe();
  const monitor = await eventMonitor(http, url);
  const socket = await Socket.greet(deployment);
  await http.send(push, 'unacknowledged', { ttl: '600' });
  await monitor.received(1);

  expect(await node.stop('SIGTERM')).toEqual(cleanExit);
  expect(node.log).toContain('"clients":2,"seconds":0,"msg":"Draining"');
  expect(await monitor.ended()).toMatchObject({ status: 503, json: { code: 'draining' } });
  expect((await socket.closed()).code).toBe(1012);
  await node.start();
  expect((await stored(new Http(deployment), url)).texts).toEqual(['unacknowledged']);
});

test('admin drain says so', async () => {
  const asked = await belfry(['admin', 'drain', node.control, '--control-url', node.control]);
  expect(asked).toMatchObject({ code: 0, stdout: expect.stringContaining('clients off at once') });
  expect(await node.child.exited).toEqual(cleanExit);
});

test.each([
  [{ drainSeconds: 600, redirectUrl: undefined }, 600],
  [{ drainSeconds: undefined, redirectUrl: 'https://other.test' }, 30],
])('with %j the drain is spread', async (settings, seconds) => {
  Object.assign(node.settings, settings);
  await node.start();
  expect(await call(node, 'Drain', { node: node.control })).toMatchObject({ seconds });
  expect(await node.child.exited).toEqual(cleanExit);
  expect(node.child.output).toContain(`"seconds":${seconds},"msg":"Draining"`);
});
