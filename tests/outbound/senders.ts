// Each sender behind one face. `open(count)` makes a destination of its own with so many endpoints.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApnsStandIn } from '../bridge/apns-stand-in.ts';
import { FcmStandIn } from '../bridge/fcm-stand-in.ts';
import { BridgeApi } from '../bridge/phone.ts';
import { writeAppsFile } from '../bridge/provider-kit.ts';
import { ApplicationServer } from '../dav/parties.ts';
import { Site } from '../notify/site.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { PushService } from '../support/push-services/push-service.ts';
import { WebhookReceiver } from '../support/push-services/webhook-receiver.ts';
import { inParallel, until } from '../support/wait.ts';

const appsOfProvider = 8;
const forAnHour = { 'retry-after': '3600' };

/** What `open` gives, for a stand-in that has `answer`, `hang` and a list of what it has taken. */
function faceOf(standIn, more) {
  return {
    requests: () => standIn.requests,
    taken: () => standIn.taken.length,
    hang: () => standIn.hang(),
    held: () => standIn.held,
    release: () => standIn.release(),
    answer: (reply) => standIn.answer(reply),
    ...more,
  };
}

function faceOfService(service, endpoints, send) {
  return faceOf(service, {
    send,
    throttle: () => service.answer('QuotaExceeded', { headers: forAnHour }),
    refuseFirst: (count) =>
      endpoints.slice(0, count).map((to) => service.answer('WrongKey', { to })),
    refusal: 'status 403: the VAPID key is not the one',
    down: () => service.down(),
    up: () => service.up(),
    connections: () => service.opened,
  });
}

async function davPush({ deployment, server, gatewayKey }, count) {
  const [service, topic] = [await PushService.start('fcm'), randomUUID()];
  const endpoints = await inParallel(count, 8, async () => {
    const { endpoint, keys } = service.subscribe(gatewayKey);
    await server.subscribe([topic], JSON.stringify({ endpoint, keys }));
    return { endpoint };
  });
  const queued = 'select from belfry.notifications where destination = $1';
  await until(async () => (await deployment.sql(queued, [service.origin])).length === 0);
  // The greetings may have widened the window, which is as at first after an idle second.
  await sleep(1_500);
  service.reset();
  return faceOfService(service, endpoints, () => server.push(topic));
}

async function notify({ newSite }, count) {
  const [site, service] = await Promise.all([newSite(), PushService.start('fcm')]);
  const endpoints = await inParallel(count, 8, (index) => site.subscribe(`${index}`, service));
  return faceOfService(service, endpoints, () => site.notify({ all: true }));
}

async function webhooks(world, count) {
  const [site, service, receiver] = await Promise.all([
    world.newSite(),
    PushService.start('fcm'),
    WebhookReceiver.start({ hasHttp2: true }),
  ]);
  await inParallel(count, 8, (index) => site.subscribe(`${index}`, service));
  receiver.secret = (await site.ask(200, 'PUT', '/webhook', { url: receiver.url })).secret;
  const [held, taken] = [[], { status: 204 }];
  const answerWith = (answer) => {
    receiver.answer = answer;
    return () => (receiver.answer = () => taken);
  };
  return {
    send: () => site.notify({ all: true }),
    requests: () => receiver.requests.length,
    taken: () => receiver.taken.length,
    hang: () => answerWith(() => new Promise((resolve) => held.push(resolve))),
    held: () => held.length,
    release: () => (answerWith(() => taken), held.splice(0).forEach((go) => go(taken))),
    answer: (reply) => answerWith(() => reply),
    throttle: () => answerWith(() => ({ status: 429, headers: forAnHour })),
    refuseFirst: (first) =>
      answerWith(({ event }) => (Number(event.data.user) < first ? { status: 422 } : taken)),
    refusal: 'status 422',
    down: () => receiver.down(),
    up: () => receiver.up(),
    connections: () => receiver.opened,
  };
}

function bridge(provider, throttling, refusal) {
  return async ({ api, standIns }, count) => {
    const [app, standIn] = standIns[provider].shift();
    const phones = await inParallel(count, 8, () => api.phone(standIn, app));
    return faceOf(standIn, {
      send: () => inParallel(count, 16, (index) => phones[index].send('Hello', { ttl: '86400' })),
      throttle: () => standIn.answer(throttling, { retryAfter: 3_600 }),
      refuseFirst: (first) => phones.slice(0, first).map((one) => one.answer(refusal)),
      refusal,
      down: () => standIn.close(),
      up: () => standIn.reopen(),
      connections: () => standIn.connections,
    });
  };
}

/** By name: what metrics call the sender, and how a destination is opened. */
export const senders = {
  'DAV-Push': ['dav-push', davPush],
  notify: ['notify', notify],
  webhooks: ['webhooks', webhooks],
  APNs: ['bridge', bridge('apns', 'TooManyProviderTokenUpdates', 'BadDeviceToken')],
  FCM: ['bridge', bridge('fcm', 'QUOTA_EXCEEDED', 'SENDER_ID_MISMATCH')],
};

/** One Belfry that runs them all, and that gives up on no request during a test. */
export async function startWorld() {
  const start = (provider, Kind) =>
    inParallel(appsOfProvider, 1, async (index) => [`${provider}-${index}`, await Kind.start()]);
  const standIns = { apns: await start('apns', ApnsStandIn), fcm: await start('fcm', FcmStandIn) };
  const apps = Object.entries(standIns).flatMap(([provider, all]) =>
    all.map(([app, { fields }]) => [app, { [provider]: fields }]),
  );
  const { caPath } = await PushService.start('fcm');
  const settings = {
    ...{ outboundAllow: '127.0.0.1', outboundTimeout: 60, gatewayToken: 'secret' },
    ...{ subscribeRate: 0, bridgeApps: writeAppsFile(Object.fromEntries(apps)), logLevel: 'debug' },
  };
  const deployment = await deploy('single', settings, { env: { NODE_EXTRA_CA_CERTS: caPath } });
  const [node] = deployment.nodes;
  const server = new ApplicationServer(deployment, 'secret');
  const [{ 'transport-data': data }] = await server.transports();
  return {
    ...{ deployment, node, server, standIns, gatewayKey: data['vapid-public-key'] },
    api: new BridgeApi(deployment, node),
    newSite: () => Site.create(deployment, node, randomUUID()),
  };
}
