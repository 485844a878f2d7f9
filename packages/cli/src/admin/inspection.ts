import type { ReceivedResponse } from '@belfry/cluster';
import { shortId } from '@belfry/protocol';
import { table } from '../table.ts';
import { timeOf, warningLine } from './format.ts';

type Inspection = ReceivedResponse<'Inspect'>;
export type Bridged = NonNullable<NonNullable<Inspection['device']>['bridge']>;

const forgotten = 'none that the running nodes remember';

export function formatInspection(found: Inspection): string {
  const parts = [factsOf(found), refusalsOf(found), waitingOf(found)].filter(Boolean);
  return [parts.join('\n\n'), ...found.warnings.map(warningLine)].join('\n');
}

/** With its app, if it is bridged. */
export function kindOf(device: Inspection['device']): string {
  return device?.bridge ? `${device.kind}/${device.bridge.app}` : device?.kind || '-';
}

function factsOf(found: Inspection): string {
  const { device, subscriptionId } = found;
  const restricted = subscriptionId ? 'yes, to one VAPID key' : 'yes, in one subscription or more';
  return table([
    ...(device?.bridge ? bridgeFactsOf(found, device.bridge) : connectionFactsOf(found)),
    ...(found.lastRefusals.length > 0 ? [] : [['Last refusal', forgotten]]),
    ['Invitation', device?.invitation || '-'],
    ['Kind', kindOf(device)],
    ['Restricted', found.restricted ? restricted : 'no'],
    subscriptionId
      ? ['Subscription', subscriptionId]
      : ['Subscriptions', String(device?.subscriptions)],
    ['Device', found.setId],
    ['Waiting', `${found.waitingCount} messages`],
  ]);
}

function connectionFactsOf(found: Inspection): string[][] {
  const { connectedTo, lastDisconnect } = found;
  const absent = found.warnings.length > 0 ? 'unknown' : 'no';
  return [
    ['Connected', connectedTo.length > 0 ? `yes, to ${connectedTo.join(' and ')}` : absent],
    ['Last seen', timeOf(found.seenAt)],
    ['Last accepted', acceptedOf(found)],
    ['Last delivery', deliveryOf(found)],
    [
      'Last disconnect',
      lastDisconnect ? `${timeOf(lastDisconnect.at)}: ${lastDisconnect.cause}` : forgotten,
    ],
  ];
}

function bridgeFactsOf(found: Inspection, bridge: Bridged): string[][] {
  const { takenAt, failedAt, failure, reason } = bridge;
  return [
    ['Last seen', timeOf(found.seenAt)],
    ['Last accepted', acceptedOf(found)],
    ['Last hand-over', takenAt ? timeOf(takenAt) : 'none'],
    ['Last failure', failedAt ? `${timeOf(failedAt)}, ${failure}: ${reason}` : 'none'],
  ];
}

function acceptedOf({ lastAccepted: last }: Inspection): string {
  if (!last) return forgotten;
  return timeOf(last.at) + (last.ttl === undefined ? '' : `, with a TTL of ${last.ttl} s`);
}

function deliveryOf({ lastDelivery: last }: Inspection): string {
  if (!last) return forgotten;
  const silence = last.unacknowledged ? 'not acknowledged' : 'gone with no answer to that node';
  const answer = last.answer === 'undeliverable' ? 'reported as undeliverable' : last.answer;
  return `${timeOf(last.at)} by ${last.node}, and ${answer || silence}`;
}

function refusalsOf({ lastRefusals }: Inspection): string {
  if (lastRefusals.length === 0) return '';
  return table([
    ['REFUSED', 'ID', 'TIMES', 'STATUS', 'CODE', 'DETAIL'],
    ...lastRefusals.map(({ at, id, count, status, code, detail }) => [
      timeOf(at),
      shortId(id),
      String(count),
      String(status),
      code,
      detail,
    ]),
  ]);
}

function waitingOf({ waiting }: Inspection): string {
  if (waiting.length === 0) return '';
  return table([
    ['ACCEPTED', 'EXPIRES', 'URGENCY', 'BYTES', 'TOPIC', 'RECEIPT'],
    ...waiting.map((message) => [
      timeOf(message.acceptedAt),
      message.expiresAt ? timeOf(message.expiresAt) : 'never',
      message.urgency,
      String(message.bytes),
      message.hasTopic ? 'yes' : 'no',
      message.wantsReceipt ? 'yes' : 'no',
    ]),
  ]);
}
