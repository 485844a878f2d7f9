// Whether each receipt and each removal was the right one, and reached its reader in time.
import { deliveredWithinMs } from '../../tests/support/belfry/health.ts';
import { inSeconds } from './judge-deliveries.ts';

/** Expired messages are looked for once a second, and only then is the 410 committed. */
const expiryEveryMs = 1_000;
/** How far the database's clock may be from the test's. */
const skewMs = 1_000;

/** Every stored message ends in a receipt, unless it may have been replaced first. */
export function isUnreceipted(message, receipts) {
  if (!message.surelyStored || receipts.has(message.id)) return false;
  const endedBy = message.confirmedAt ?? Infinity;
  return message.replacedFrom === Infinity || message.challengers.every((r) => r.sentAt > endedBy);
}

/** What is wrong with one message's receipts. Each is the rest of a sentence, or is falsy. */
export function judgeReceipts(message, { receipts, timeline }) {
  const own = receipts.get(message.id);
  if (!own) return [isUnreceipted(message, receipts) && 'has no receipt'];
  const { acknowledged, acknowledgedAt, expiresBy, ttl, reader, sentAt } = message;
  const [taken, gone] = [204, 410].map((status) => own.find((one) => one.status === status));
  const odd = own.find(({ status }) => status !== 204 && status !== 410);
  const isCalm = ({ at }) =>
    !timeline.disturbed(sentAt, at) && !timeline.wasAway(reader, sentAt, at);
  const isRepeat = (one, index) => index > 0 && one.status === own[0].status && isCalm(one);
  return [
    odd && `has a receipt of ${odd.status}`,
    taken && gone && 'has two different receipts',
    own.some((one) => one.reader !== reader) && 'has a receipt at the wrong reader',
    own.some(isRepeat) && 'has its receipt twice with no fault',
    taken && !acknowledged && 'has a 204 though nobody acknowledged it',
    taken && ttl > 0 && acknowledgedAt > expiresBy + skewMs && 'has a 204 though it had expired',
    taken && wasReplacedFirst(message) && 'has a 204 though it had been replaced',
    gone && !mayBeGone(message, gone.at) && 'has a 410 though it did not expire',
    lateness(message, own[0], timeline),
  ];
}

/**
 * Receipts that no message explains. A push with no answer may have been stored under an id that
 * nobody learned, and then have expired or been unsubscribed: each such explains one 410.
 */
export function strayReceipts(messages, receipts) {
  const known = new Set(messages.map(({ id }) => id));
  const nameless = messages.filter(({ id, fate, ttl }) => !id && fate === 'unknown' && ttl > 0);
  const strays = [];
  for (const [id, own] of receipts) {
    if (known.has(id)) continue;
    const isGone = own.every(({ status }) => status === 410);
    const index = isGone ? nameless.findIndex((message) => mayBeGone(message, own[0].at)) : -1;
    if (index >= 0) nameless.splice(index, 1);
    else strays.push(`a receipt of ${own[0].status} came for ${id}, which nobody sent`);
  }
  return strays;
}

export function isUnnoticed({ answeredAt, noticedAt }) {
  return answeredAt !== undefined && noticedAt === undefined;
}

/** What is wrong with a removal, as a sentence, or a falsy value. */
export function judgeRemoval(removal, timeline) {
  const { agent, answeredAt, noticedAt } = removal;
  if (isUnnoticed(removal)) return 'a removal never reached its monitor';
  if (answeredAt === undefined) return false;
  const waited = timeline.countedMs(answeredAt, noticedAt, [agent]);
  return waited > deliveredWithinMs && `a removal took ${inSeconds(waited)} to reach its monitor`;
}

function mayBeGone({ expiresFrom, unsubscribedFrom, confirmedAt = Infinity }, time) {
  if (confirmedAt < Math.min(expiresFrom, unsubscribedFrom)) return false;
  return time >= Math.min(expiresFrom - skewMs, unsubscribedFrom);
}

function wasReplacedFirst(message) {
  const replaces = (rival) => message.precedes(rival) && rival.committedBy < message.acknowledgedAt;
  return message.rivals?.some(replaces);
}

function lateness(message, receipt, timeline) {
  const { from, needs } = committed(message, receipt);
  const waited = timeline.countedMs(from, receipt.unreadSince, [message.reader, ...needs]);
  return waited > deliveredWithinMs && `waited ${inSeconds(waited)} for its receipt`;
}

/** From when a receipt was due, and who besides its reader had to be connected for that. */
function committed(message, { status, at }) {
  const { confirmedAt, deliveries, expiresBy, subscription, agent } = message;
  if (status !== 204) {
    const removedAt = subscription.removal?.answeredAt ?? Infinity;
    return { from: Math.min(expiresBy + expiryEveryMs, removedAt), needs: [] };
  }
  if (confirmedAt !== undefined) return { from: confirmedAt, needs: [] };
  // An acknowledgement with no answer may be lost. The message then comes again, and so does that.
  const last = deliveries.findLast((delivery) => delivery.at <= at);
  return { from: Math.max(last?.at ?? at, message.acknowledgedAt ?? -Infinity), needs: [agent] };
}
