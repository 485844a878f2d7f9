import type { Delivery } from '@belfry/delivery';
import { answerOfError, Courier, defaultSubject, HttpClient, Identity } from '@belfry/outbound';
import { serviceLabel, type Answer, type Report } from '@belfry/outbound';
import type { Database } from '@belfry/store';
import type { Logger } from 'pino';
import { startChores } from './chores.ts';
import { FanOutCounters } from './counters.ts';
import { GatewayClient } from './gateway-client.ts';
import { Marks } from './marks.ts';
import { NotificationQueue } from './notification-queue.ts';
import type { Notification } from './subscriber.ts';
import { Topics } from './topics.ts';
import { Transports } from './transports.ts';
import { Upstreams } from './upstreams.ts';
import { WebPush } from './web-push.ts';
import { wordingOf } from './wording.ts';

export const gatewayPath = '/gateway';

interface FanOutOptions {
  database: Database;
  delivery: Delivery;
  origins: { ingress: string; gateway: string };
  settings: {
    gatewayUpstream: string[] | undefined;
    outboundAllow: string[] | undefined;
    outboundTimeout: number;
    vapidSubject: string | undefined;
  };
  log: Logger;
}

/** What the gateway and the DAV front share: topics, their subscribers, and the ways to those. */
export interface FanOut {
  identity: Identity;
  /** What this installation calls itself in a Via header. */
  viaId: string;
  topics: Topics;
  marks: Marks;
  transports: Transports;
  webPush: WebPush;
  counters: FanOutCounters;
  report: Report;
  close: () => Promise<void>;
}

/** A notification is kept for as long as its subscription lasts, but at least this long. */
const minTtlSeconds = 60;

export async function startFanOut(options: FanOutOptions): Promise<FanOut> {
  const { database, delivery, origins, settings, log } = options;
  const { tasks, chores } = delivery;
  const identity = await Identity.load(database);
  const viaId = identity.idOf('via');
  const counters = new FanOutCounters();
  const { outboundAllow: allowedHosts, outboundTimeout: timeoutSeconds } = settings;
  const http = new HttpClient({ allowedHosts, timeoutSeconds });
  const ingressUrl = origins.ingress;
  const subject = settings.vapidSubject ?? defaultSubject(origins.gateway);
  const webPush = new WebPush({ identity, http, delivery, ingressUrl, subject, log });
  const courier = new Courier({
    sender: 'dav-push',
    what: 'notifications',
    queue: new NotificationQueue({ database, leaseSeconds: timeoutSeconds + 5, counters }),
    provider: {
      send: (notification): Promise<Answer | undefined> => send(notification).catch(answerOfError),
      labelOf: (origin): string => serviceLabel(origin, ingressUrl),
    },
    pollMs: 2_000,
    tasks,
    chores,
    log,
  });
  const topics = new Topics(database, identity, delivery.capacity.admission, () => courier.wake());
  const marks = new Marks(database, identity);
  const client = new GatewayClient(http, viaId);
  const upstreams = new Upstreams(settings.gatewayUpstream ?? [], client, log);
  const parts = { identity, topics, webPush, guard: http.guard, client, upstreams };
  const transports = new Transports(origins.gateway + gatewayPath, parts);

  async function send({ subscriber, topicId, content }: Notification): Promise<Answer | undefined> {
    if (!subscriber) return undefined;
    const { address, topic, secondsLeft, holder } = subscriber;
    if ('endpoint' in address) {
      const wording = wordingOf(address.kind, topic, content);
      const ttl = Math.max(minTtlSeconds, secondsLeft);
      return webPush.send(address, topicId, wording, { ttl, holder });
    }
    // A gateway is not greeted.
    return 'subscribed' in content ? undefined : transports.forward(address, topic, content);
  }

  const stopChores = startChores(delivery, { database, counters, marks });
  async function close(): Promise<void> {
    await Promise.all([stopChores(), courier.close()]);
    http.close();
  }
  const { report } = courier;
  return { identity, viaId, topics, marks, transports, webPush, counters, report, close };
}
