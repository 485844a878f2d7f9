import { admin, adminJson } from '../support/belfry/admin.ts';
import { totalsOf } from '../support/belfry/control.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { expectPassing } from '../support/checks/expect-passing.ts';
import { at, Http } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);
let ingress, left, right, receipt;

beforeAll(async () => {
  const services = {
    ingress: 'ingress',
    left: 'connection',
    right: 'connection',
    receipt: 'receipt',
  };
  [ingress, left, right, receipt] = await Promise.all(
    Object.entries(services).map(([nodeName, one]) => cluster.add({ nodeName }, [one])),
  );
});

const page = async (path) => (await fetch(`${left.admin}/console/${path}`)).json();
const status = () => adminJson(left, 'status');

test('a request that reaches the wrong service gets 503 and the cause, never 404', async () => {
  const { url, push, set } = await http.subscribe({ node: left });
  const { receipts } = await http.send(at(ingress, push), '', { prefer: 'respond-async' });
  const astray = [
    ['ingress', 'POST', push, [left, receipt]],
    ['ingress', 'PUT', push, [left]],
    ['ingress', 'POST', `${left.origin}/_matrix/push/v1/notify`, [left]],
    ['connection', 'POST', `${left.origin}/subscribe`, [ingress]],
    ['connection', 'GET', url, [ingress, receipt]],
    ['connection', 'DELETE', set, [ingress]],
    ['receipt', 'GET', receipts, [ingress, left]],
    ['notify', 'POST', `${left.origin}/api/v1/notifications`, [ingress]],
    ['bridge', 'GET', `${left.origin}/v1/fcm/app/registration/a`, [ingress]],
  ];
  for (const [service, method, target, nodes] of astray) {
    for (const node of nodes) {
      const answer = await http.h2(method, at(node, target), { headers: { ttl: '60' } });
      expectPassing(answer, 503, 'wrong_service', `for ${service}, and this node runs only`);
    }
  }
  await expect(Socket.open(cluster, { node: ingress })).rejects.toThrow(/503/);
  const { json } = await http.h2('GET', `${receipt.origin}/nowhere`);
  expect(json).toMatchObject({ status: 404, detail: expect.not.stringContaining('/push') });
});

test('what is sent again after a reconnect counts as redelivered, on any node', async () => {
  let socket = await Socket.greet(cluster, {}, { node: left });
  const { uaid } = socket;
  await http.send(at(ingress, (await socket.register()).pushEndpoint), 'unanswered');
  for (const node of [left, right]) {
    await socket.notified(1);
    await socket.close();
    // A round of repair takes longer than word of the close.
    const round = async () => (await cluster.sql('select round from belfry.repair'))[0].round;
    const first = Number(await round());
    await until(async () => (await round()) > first + 1);
    const { delivered, redelivered } = await totalsOf(node);
    socket = await Socket.greet(cluster, { uaid }, { node });
    await socket.notified(1);
    expect(await totalsOf(node)).toMatchObject({ delivered, redelivered: redelivered + 1 });
  }
  await socket.close();
});

test('without Redis every node is still found, and a connected device is not called offline', async () => {
  const socket = await Socket.greet(cluster, {}, { node: right });
  const { pushEndpoint } = await socket.register();
  await cluster.redis.kill();
  const { nodes, warnings, incomplete } = await status();
  expect(nodes.map(({ name }) => name)).toEqual(['ingress', 'left', 'receipt', 'right']);
  expect({ warnings, incomplete }).toEqual({
    warnings: [expect.stringMatching(/^Redis/)],
    incomplete: false,
  });
  expect((await adminJson(left, 'inspect', pushEndpoint)).connectedTo).toEqual(['right']);

  await cluster.postgres.stop();
  expect(await status()).toMatchObject({
    nodes: [{ name: 'left' }],
    incomplete: true,
    missingServices: [],
    warnings: expect.arrayContaining([expect.stringMatching(/only the asked node is known/)]),
  });
  await Promise.all([cluster.postgres.start(), cluster.redis.start()]);
  await until(async () => (await status()).warnings.length === 0, 'all to be well');
});

test('a service with no node left is named, and so is what the totals lack', async () => {
  await ingress.stop();
  expect(await status()).toMatchObject({ missingServices: ['ingress'], lostNodes: [] });
  expect((await admin(left, 'status')).stdout).toContain(
    'Warning: No node runs ingress, so nobody can send.',
  );
  expect((await page('overview')).missingServices).toEqual(['ingress']);
  expect((await page('history')).warnings).toEqual([
    expect.stringMatching(/stopped nodes had counted: ingress\./),
  ]);
  await ingress.start();
  expect((await status()).warnings).toEqual([]);
});

test('a node that went without a farewell is named until it is back', async () => {
  await Promise.all([right.stop('SIGKILL'), receipt.stop('SIGKILL')]);
  await until(async () => (await status()).lostNodes.length === 2, 'both to be given up');
  const { missingServices, warnings } = await status();
  expect(missingServices).toEqual(['receipt']);
  expect(warnings).toContainEqual(
    expect.stringMatching(/^right \(connection\) went without a farewell/),
  );
  const shown = async () => (await page('overview')).nodes.find(({ name }) => name === 'right');
  await until(async () => (await shown()).state === 'lost', 'the console to say so');
  await Promise.all([right.start(), receipt.start()]);
  expect(await status()).toMatchObject({ lostNodes: [], warnings: [] });
});
