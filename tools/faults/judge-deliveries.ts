// Whether each message arrived, in time, and as often as it should.
import { deliveredWithinMs } from '../../tests/support/belfry/health.ts';

/** The time from the service's last look at a message to the test's socket. */
const transitMs = 1_000;
/** How long a message with a TTL of 0 may be on its way, as docs/reference/limits.md states. */
const unstoredForMs = 2_000;
/** A TTL of 0 has no second chance, so its way must be whole. Redis is no part of that way. */
const breaksTheWay = ['nats', 'postgres', 'node', 'agents'];

/** How long its agent could have had a message by `time`, on the clock of the promises. */
export function waitedMs(message, time, timeline) {
  return timeline.countedMs(message.committedBy, time, [message.agent]);
}

export const inSeconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

/** A stored message has to arrive, unless it ceased to be stored before its time was up. */
export function isStranded(message, timeline) {
  if (message.deliveries.length > 0 || !message.surelyStored) return false;
  return waitedMs(message, message.storedUntil, timeline) > deliveredWithinMs;
}

/** Whether a TTL of 0 is owed to this agent: its monitor has had the time to open. */
export function isReachable(agent, timeline, from = performance.now(), to = from) {
  return !timeline.wasAway(agent, from - transitMs, to);
}

export function isDropped(message, timeline) {
  const { ttl, fate, deliveries, agent, sentAt } = message;
  if (ttl > 0 || fate !== 'accepted' || deliveries.length > 0) return false;
  const end = message.committedBy + unstoredForMs;
  return (
    isReachable(agent, timeline, sentAt, end) && !timeline.disturbed(sentAt, end, breaksTheWay)
  );
}

/** What is wrong with one message's deliveries. Each is the rest of a sentence, or is falsy. */
export function judgeDeliveries(message, { timeline, redeliverAfterMs }) {
  const { fate, deliveries, code, status } = message;
  const answer = code ?? status ?? 'no answer';
  return [
    isStranded(message, timeline) && 'was accepted and never delivered',
    isDropped(message, timeline) && 'had a TTL of 0, and was dropped with no fault',
    fate === 'refused' && deliveries.length > 0 && 'was refused, and delivered',
    failedInVain(message, timeline) && `was not accepted (${answer}), with no fault to explain it`,
    lateness(message, timeline),
    cameTwice(message, timeline, redeliverAfterMs) && 'came twice with no fault',
    wasForgotten(message, timeline, redeliverAfterMs) &&
      'was not acknowledged, and not sent again in time',
  ];
}

/** Storing needs a node and PostgreSQL, and only a TTL of 0 needs NATS. */
function failedInVain({ fate, ttl, sentAt, failedAt }, timeline) {
  if (fate !== 'unknown' || failedAt === undefined) return false;
  return !timeline.disturbed(sentAt, failedAt, ['postgres', 'node', ...(ttl > 0 ? [] : ['nats'])]);
}

function lateness(message, timeline) {
  const { deliveries, ttl } = message;
  if (deliveries.length === 0) return false;
  const end = message.expiresBy + (ttl > 0 ? 0 : unstoredForMs) + transitMs;
  if (deliveries.some(({ unreadSince }) => unreadSince > end)) return 'was delivered after its TTL';
  const waited = waitedMs(message, deliveries[0].unreadSince, timeline);
  return waited > deliveredWithinMs && `took ${inSeconds(waited)} to arrive`;
}

/** With no fault and one connection, only an unacknowledged message comes again, when it is due. */
function cameTwice(message, timeline, redeliverAfterMs) {
  const { deliveries, sentAt, agent } = message;
  return deliveries.slice(1).some(({ at }, index) => {
    if (timeline.disturbed(sentAt, at) || timeline.wasAway(agent, sentAt, at)) return false;
    const isDue = at - deliveries[index].unreadSince >= redeliverAfterMs - transitMs;
    return !(isDue && index < unacknowledgedCount(message));
  });
}

function wasForgotten(message, timeline, redeliverAfterMs) {
  const { deliveries, ttl, agent } = message;
  if (ttl === 0) return false;
  return deliveries.slice(0, unacknowledgedCount(message)).some(({ at }, index) => {
    const next = deliveries[index + 1]?.unreadSince ?? performance.now();
    const end = Math.min(next, message.storedUntil);
    // After five resends on one connection, the pause doubles with each.
    const pauseMs = redeliverAfterMs * 2 ** Math.max(0, index - 4);
    return timeline.countedMs(at + pauseMs, end, [agent]) > deliveredWithinMs;
  });
}

/** How many of its deliveries the agent left unanswered. */
function unacknowledgedCount({ acknowledged, ignored, deliveries }) {
  return acknowledged ? ignored : deliveries.length;
}
