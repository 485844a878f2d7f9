import { Agent } from 'node:https';
import * as webPush from 'web-push';
import { call, clientsOf } from '../support/belfry/control.ts';
import { deploy, topologies } from '../support/belfry/deployment.ts';
import { adminJson } from '../support/belfry/admin.ts';
import { Firefox, settingsBroadcast } from '../support/clients/firefox.ts';
import { Http, linkOf } from '../support/clients/http.ts';
import { pushMonitor } from '../support/clients/monitors.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { startBalancer } from '../support/servers/balancer.ts';
import { inParallel, until } from '../support/wait.ts';

const vapidDetails = { subject: 'mailto:test@example.org', ...webPush.generateVAPIDKeys() };
const subscribeToken = 'sesame';
const counts = { ingress: 1, connection: 1, receipt: 1 };
const wantsReceipt = { Prefer: 'respond-async' };

async function outcomeOf(http, { headers }) {
  const receipts = pushMonitor(http, linkOf(headers, 'push:receipt'));
  const [receipt] = await receipts.received(1, 80_000);
  receipts.close();
  expect(headers.location).toContain(receipt.id);
  return receipt.status;
}

describe.each(topologies)('%s: Firefox over wss://, trusting the local CA', (topology) => {
  let deployment, firefox, subscription;
  beforeAll(async () => {
    deployment = await deploy(topology, { subscribeToken, drainSeconds: 0.2 }, { counts });
    const { caPath, connection } = deployment;
    const path = `/?token=${subscribeToken}`;
    firefox = await Firefox.start(connection[0], { path, caPath, key: vapidDetails.publicKey });
    subscription = await firefox.subscription();
  });
  afterAll(async () => {
    await firefox?.close();
    await deployment?.stop();
  });

  function send(text, options = {}, to = subscription) {
    const agent = new Agent({ ca: deployment.ca });
    const defaults = { agent, vapidDetails, TTL: 600, headers: wantsReceipt };
    return webPush.sendNotification(to, text, { ...defaults, ...options });
  }

  async function expectDelivered(text, response) {
    expect(response.statusCode).toBe(202);
    expect(await outcomeOf(new Http(deployment), response)).toBe(204);
    await until(() => firefox.pushes.includes(text), `the service worker to get ${text}`);
  }

  function broadcast(timestamp) {
    return call(deployment.ingress[0], 'SetBroadcast', {
      id: settingsBroadcast,
      version: `"${timestamp}"`,
    });
  }

  async function expectTaken(timestamp) {
    const saved = () => firefox.broadcastVersion(settingsBroadcast) === `"${timestamp}"`;
    await until(saved, `Firefox to save the version ${timestamp}`);
    expect(firefox.settingsPolls).toContain(timestamp);
  }

  test.each(['aes128gcm', 'aesgcm'])('decrypts %s, and the sender gets a 204', async (coding) => {
    const text = `Grüße in ${coding} 🔔`;
    await expectDelivered(text, await send(text, { contentEncoding: coding }));
  });

  test('has a subscription that is restricted to its application server key', async () => {
    await expect(send('x', { vapidDetails: null })).rejects.toMatchObject({ statusCode: 401 });
  });

  test('reports what it cannot decrypt, and the sender gets a 410', async () => {
    const keys = { ...subscription.keys, auth: Buffer.alloc(16).toString('base64url') };
    const response = await send('x', {}, { ...subscription, keys });
    expect(await outcomeOf(new Http(deployment), response)).toBe(410);
  });

  test('takes a broadcast that did not exist when it subscribed, and polls Remote Settings', async () => {
    await broadcast('1700000000001');
    await expectTaken('1700000000001');
  });

  test('keeps its subscription through a restart of Belfry', async () => {
    await deployment.restart('SIGTERM');
    await expectDelivered('after the restart', await send('after the restart'));
  });

  test('gets a message and a broadcast that were sent while it was closed', async () => {
    await firefox.close();
    const response = await send('while closed');
    await broadcast('1700000000002');
    firefox.open();
    await expectDelivered('while closed', response);
    expect(await firefox.subscription(1)).toEqual(subscription);
    await expectTaken('1700000000002');
  });
});

test.concurrent.each(topologies)(
  '%s: Firefox on /simplepush, over ws://, receives a version',
  async (topology) => {
    const deployment = await deploy(topology, { tls: 'off' }, { counts });
    const http = new Http(deployment);
    const firefox = await Firefox.start(deployment.connection[0], { path: '/simplepush' });
    const { endpoint } = await firefox.subscription();

    const response = await putVersion(http, endpoint, 42, wantsReceipt);
    expect(await outcomeOf(http, response)).toBe(204);
    expect(await until(() => firefox.pushes.length > 0 && firefox.pushes)).toEqual([null]);
    await firefox.close();
    await deployment.stop();
  },
);

test('Firefox comes back when a node that rebalances closes its socket', async () => {
  const settings = { tls: 'off', rebalance: true, subscribeRate: 0 };
  const deployment = await deploy('split', settings);
  const [heavy, light] = deployment.connection;
  let target = heavy;
  const { origin } = await startBalancer(() => target);
  const firefox = await Firefox.start({ ...heavy, origin }, {});
  const { endpoint } = await firefox.subscription();
  target = light;
  await inParallel(120, 8, () => Socket.greet(deployment, {}, { node: heavy }));

  await until(async () => (await clientsOf(light)) === 1, 'Firefox to reach the other node');
  const { lastDisconnect } = await adminJson(light, 'inspect', endpoint);
  expect(lastDisconnect.cause).toMatch(/more clients than the others/);
  expect((await new Http(deployment).send(endpoint)).status).toBe(201);
  await until(() => firefox.pushes.length > 0, 'the service worker to get the push');
  await firefox.close();
  await deployment.stop();
});
