import { createECDH, randomBytes, randomUUID } from 'node:crypto';
import * as webPush from 'web-push';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { putVersion, Socket } from '../support/clients/socket.ts';
import { askGateway } from './fixture.ts';

/** Stores one of all that release 0.1 can, through the public routes. Returns what its users know. */
export async function storeEverything(deployment) {
  const [node] = deployment.nodes;
  const http = new Http(deployment);
  const send = async ({ push }, text, headers = {}) => {
    const { id, receipts } = await http.send(at(node, push), text, { ttl: '86400', ...headers });
    return { id, text, receipts };
  };
  const { publicKey: vapidKey } = webPush.generateVAPIDKeys();

  const plain = await http.subscribe();
  const restricted = await http.subscribe({ set: plain.set, key: vapidKey });
  const acknowledged = await send(plain, 'acknowledged', { prefer: 'respond-async' });
  const wantsReceipt = {
    prefer: 'respond-async',
    link: `<${acknowledged.receipts}>; rel="urn:ietf:params:push:receipt"`,
  };
  await http.acknowledge(`${node.origin}/message/${acknowledged.id}`);
  const gone = await http.subscribe();
  const undelivered = await send(gone, 'unsubscribed', wantsReceipt);
  await http.h2('DELETE', at(node, gone.url));
  const waiting = [
    await send(plain, 'with a receipt', { ...wantsReceipt, 'content-type': 'text/plain' }),
    await send(plain, 'with a topic', { topic: 'news', urgency: 'high' }),
  ];

  const firefox = await Socket.greet(deployment);
  const channel = await firefox.register();
  await firefox.close();
  const aesgcm = {
    'content-encoding': 'aesgcm',
    encryption: 'salt=c2FsdA',
    'crypto-key': 'dh=ZGg',
  };
  const notification = await send({ push: channel.pushEndpoint }, 'for Firefox', aesgcm);

  const simple = await Socket.greet(deployment, {}, { path: '/simplepush' });
  const versioned = await simple.register(randomUUID().toUpperCase());
  await simple.close();
  await putVersion(http, at(node, versioned.pushEndpoint), 2n ** 63n - 2n);

  const {
    'push-transports': [{ transport }],
  } = await askGateway(http, node, { 'push-transports': [] });
  const calendar = await http.subscribe({ key: transport['transport-data']['vapid-public-key'] });
  const keys = {
    p256dh: createECDH('prime256v1').generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  };
  const selected = {
    'transport-uri': transport['transport-uri'],
    'client-data': JSON.stringify({ endpoint: calendar.push, keys }),
  };
  const expires = new Date(Date.now() + 86_400_000).toISOString();
  await askGateway(http, node, {
    'push-subscribe': { topics: ['events'], 'selected-transport': selected, expires },
  });
  await (await eventMonitor(http, at(node, calendar.url))).received(1);

  return {
    http: { plain, restricted, gone, waiting, acknowledged, undelivered },
    webSocket: { uaid: firefox.uaid, channel, notification },
    simplePush: { uaid: simple.uaid, channel: versioned },
    gateway: { transport, calendar },
  };
}
