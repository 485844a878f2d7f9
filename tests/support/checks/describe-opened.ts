import { askGateway } from '../../upgrade/fixture.ts';
import { at, Http } from '../clients/http.ts';
import { eventMonitor } from '../clients/monitors.ts';
import { putVersion, Socket } from '../clients/socket.ts';

/** Tests that all of `storeEverything` is there. `open` gives today's `deployment`, and what is `known`. */
export function describeOpened(open) {
  let deployment, known, node, http;

  beforeAll(async () => {
    ({ deployment, known } = await open());
    [node] = deployment.nodes;
    http = new Http(deployment);
  });
  afterAll(() => deployment?.stop());

  async function stored(url, headers = {}) {
    const monitor = await eventMonitor(http, at(node, url), { prefer: 'wait=0', ...headers });
    await monitor.ended();
    return monitor.items;
  }
  const send = (push, headers = {}) => http.send(at(node, push), 'new', headers);

  test('has its subscriptions, messages and receipts', async () => {
    const { plain, restricted, gone, waiting, acknowledged, undelivered } = known.http;
    expect(await stored(plain.set)).toMatchObject(
      waiting.map(({ id, text }) => ({ id, text, push: plain.push })),
    );
    expect(await stored(plain.url, { urgency: 'high' })).toMatchObject([{ id: waiting[1].id }]);
    expect([(await send(restricted.push)).status, (await send(gone.push)).status]).toEqual([
      401, 404,
    ]);

    const replacement = await send(plain.push, { topic: 'news' });
    await http.acknowledge(`${node.origin}/message/${waiting[0].id}`);
    expect(await stored(plain.url)).toMatchObject([{ id: replacement.id }]);
    expect(await stored(acknowledged.receipts)).toMatchObject([
      { id: acknowledged.id, status: 204 },
      { id: undelivered.id, status: 410 },
      { id: waiting[0].id, status: 204 },
    ]);
  });

  test('has its Firefox, with what waits for it', async () => {
    const { uaid, channel, notification } = known.webSocket;
    const socket = await Socket.greet(deployment, { uaid });
    expect([socket.uaid, await socket.register(channel.channelID)]).toEqual([uaid, channel]);
    const headers = { encoding: 'aesgcm', encryption: 'salt=c2FsdA', crypto_key: 'dh=ZGg' };
    expect(await socket.notified(1)).toMatchObject([{ version: notification.id, headers }]);
    expect(socket.texts).toEqual([notification.text]);
  });

  test('has its SimplePush channel, with its highest version', async () => {
    const { uaid, channel } = known.simplePush;
    await putVersion(http, at(node, channel.pushEndpoint), 7);
    const socket = await Socket.greet(
      deployment,
      { uaid, channelIDs: [channel.channelID] },
      { path: '/simplepush' },
    );
    await socket.notified(1);
    expect([socket.uaid, socket.updates]).toEqual([
      uaid,
      [`${channel.channelID} ${2n ** 63n - 2n}`],
    ]);
  });

  test("has the gateway's key, and its topic with a subscriber", async () => {
    const { transport, calendar } = known.gateway;
    const bootstrap = await askGateway(http, node, { 'push-transports': [] });
    expect(bootstrap['push-transports']).toMatchObject([{ transport }]);
    const push = [{ topic: 'events', priority: 50, timestamp: new Date().toISOString() }];
    expect(await askGateway(http, node, { push })).toEqual({ 'push-response': {} });
    expect(await (await eventMonitor(http, at(node, calendar.url))).received(2)).toHaveLength(2);
  });
}
