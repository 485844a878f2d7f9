import type { Bridged, Inspection, LastRefusal } from '../wire.ts';
import type { Tone } from './dom.ts';
import { age, ago, counted } from './format.ts';

/** An acknowledgement that is no later than this is on its way. */
const promptMs = 10_000;

type Finding = [Tone, string];

/** Says in a sentence or two whether messages reach a device, and if not, where they stop. */
export function findingsOf(inspection: Inspection): Finding[] {
  const { bridge } = inspection.device;
  const way = bridge ? handoverOf(inspection, bridge) : connectionOf(inspection);
  return [way, ...sendersOf(inspection)];
}

/** The gravest of them in a few words, for a list that shows the state. Empty if all is well. */
export function troubleOf(inspection: Inspection): Finding {
  const refusal = standingRefusalOf(inspection);
  if (refusal) return ['bad', `Refused: ${refusal.title || refusal.code}`];
  const { bridge } = inspection.device;
  if (bridge) return bridge.failedAt > bridge.takenAt ? ['bad', bridge.reason] : ['plain', ''];
  if (isMute(inspection)) return ['warn', 'It does not acknowledge'];
  const { connectedTo, lastDelivery, lastDisconnect } = inspection;
  if (lastDelivery?.answer === 'undeliverable') return ['bad', 'It could not use its last message'];
  if (hasMissed(inspection)) return ['warn', 'Its last message expired unsent'];
  return ['plain', connectedTo.length > 0 ? '' : (lastDisconnect?.cause ?? '')];
}

/** A message that is sent again counts as the last delivery, so the wait is that of the oldest. */
function isMute({ now, connectedTo, waiting, lastDelivery }: Inspection): boolean {
  const waited = now - (waiting[0]?.acceptedAt ?? now);
  return connectedTo.length > 0 && lastDelivery?.unacknowledged === true && waited > promptMs;
}

/** The last message was never sent, and waits no more. */
function hasMissed({ now, waitingCount, lastAccepted: last, lastDelivery }: Inspection): boolean {
  if (last?.ttl === undefined || waitingCount > 0) return false;
  // The clocks of two nodes agree only so far.
  return now > last.at + last.ttl * 1_000 + 1_000 && last.at > (lastDelivery?.at ?? 0) + 1_000;
}

/**
 * The last refusal that still holds. One about a subscription does until that takes a message, and
 * one about the device itself until it is sent one. Lost subscriptions stay lost.
 */
function standingRefusalOf({
  device,
  lastDelivery,
  lastRefusals,
}: Inspection): LastRefusal | undefined {
  return lastRefusals.find(({ id, code, at, outdated }) =>
    id === device.id ? code === 'channel_gone' || at > (lastDelivery?.at ?? 0) : !outdated,
  );
}

function connectionOf(inspection: Inspection): Finding {
  const { now, connectedTo, waitingCount, lastDisconnect, warnings } = inspection;
  const verb = waitingCount === 1 ? 'waits' : 'wait';
  const waiting =
    waitingCount > 0 ? `${counted(waitingCount, 'message')} ${verb}` : 'nothing waits';
  if (connectedTo.length === 0) {
    const tone = waitingCount > 0 ? 'warn' : 'plain';
    if (warnings.length > 0) return [tone, `No node that answers has it, and ${waiting} for it.`];
    const since = lastDisconnect ? ` for ${age(Math.max(0, now - lastDisconnect.at) / 1_000)}` : '';
    return [tone, `It ${since ? 'has been' : 'is'} offline${since}, and ${waiting} for it.`];
  }
  if (isMute(inspection)) {
    return ['warn', `It is connected, but has not acknowledged what it was sent: ${waiting}.`];
  }
  return [waitingCount > 0 ? 'plain' : 'good', `It is connected, and ${waiting} for it.`];
}

function handoverOf({ now, waitingCount }: Inspection, bridge: Bridged): Finding {
  const { takenAt, failedAt, reason } = bridge;
  if (failedAt > takenAt) {
    return ['bad', `Its last hand-over failed ${ago(failedAt, now)}. ${reason}.`];
  }
  if (takenAt === 0) return ['plain', 'No message has been handed to its provider yet.'];
  const stored = waitingCount > 0 ? `; ${counted(waitingCount, 'message')} still stored` : '';
  return [stored ? 'plain' : 'good', `Its provider took a message ${ago(takenAt, now)}${stored}.`];
}

function sendersOf(inspection: Inspection): Finding[] {
  const { now, device, waitingCount, lastDelivery } = inspection;
  const refusal = standingRefusalOf(inspection);
  if (refusal) {
    const cause = refusal.title || refusal.code;
    return [['bad', `A request for it was refused ${ago(refusal.at, now)}. ${cause}.`]];
  }
  if (device.subscriptions === 0) {
    return [['warn', 'It has no subscription, so no sender can reach it.']];
  }
  // The rest is judged by what went out on a connection.
  if (device.bridge) return [];
  if (lastDelivery?.answer === 'undeliverable') {
    return [['bad', "It could not decrypt or use its last message. Check the sender's keys."]];
  }
  if (hasMissed(inspection)) {
    return [['warn', "No running node sent its last message in time. Check the sender's TTL."]];
  }
  if (!lastDelivery && waitingCount === 0) {
    return [['plain', 'No running node remembers a message for it.']];
  }
  return [];
}
