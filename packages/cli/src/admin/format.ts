import type { ReceivedResponse } from '@belfry/cluster';
import { table } from '../table.ts';

export function formatStatus({ nodes, backlog, warnings }: ReceivedResponse<'Status'>): string {
  const rows = nodes.map((node) => [
    node.name,
    node.address,
    node.services.join(','),
    node.state,
    node.state === 'unreachable'
      ? '-'
      : String(Object.values(node.connections).reduce((sum, count) => sum + count, 0)),
    ...['accepted', 'delivered', 'refused'].map((name) => node.rates[name]?.toFixed(1) ?? '-'),
    Object.keys(node.backEnds)
      .filter((name) => !node.backEnds[name])
      .join(',') || '-',
  ]);
  const heads = ['NODE', 'ADDRESS', 'SERVICES', 'STATE', 'CONNECTIONS'];
  const lines = [table([[...heads, 'ACCEPTED/S', 'DELIVERED/S', 'REFUSED/S', 'DOWN'], ...rows])];
  if (backlog) {
    const age =
      backlog.messages > 0 ? `, the oldest for ${Math.round(backlog.oldestSeconds)} s` : '';
    lines.push('', `Backlog: ${backlog.messages} messages${age}; ${backlog.receipts} receipts`);
  }
  return [...lines, ...warnings.map(warningLine)].join('\n');
}

export function formatInspection(found: ReceivedResponse<'Inspect'>): string {
  const { connectedTo, waiting } = found;
  const absent = found.warnings.length > 0 ? 'unknown' : 'no';
  const facts = table([
    ['Connected', connectedTo.length > 0 ? `yes, to ${connectedTo.join(' and ')}` : absent],
    ['Last seen', `${timeOf(found.seenAt)} (recorded hourly, and daily while connected)`],
    ['Restricted', found.restricted ? 'yes, to one VAPID key' : 'no'],
    ['Subscription', found.subscriptionId],
    ['Set', found.setId],
    ['Waiting', `${found.waitingCount} messages`],
  ]);
  const messages = table([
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
  const listing = waiting.length > 0 ? ['', messages] : [];
  return [facts, ...listing, ...found.warnings.map(warningLine)].join('\n');
}

export function warningLine(warning: string): string {
  return `Warning: ${warning}`;
}

function timeOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+/, '');
}
