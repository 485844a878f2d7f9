import { isIP } from 'node:net';
import type { ReceivedResponse, RequestOf } from '@belfry/cluster';
import { quoted } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import { table } from '../table.ts';
import { warningLine } from './format.ts';

type Top = ReceivedResponse<'Top'>;
type Progress = ReceivedResponse<'Purge'>;
type Holdings = NonNullable<Progress['left']>;

type Purged = Omit<Progress, 'next'>;

const kinds: readonly [keyof Holdings, string][] = [
  ['messages', 'messages'],
  ['receipts', 'receipts'],
  ['receiptSubscriptions', 'receipt subscriptions'],
  ['subscriptions', 'subscriptions'],
  ['sets', 'devices'],
  ['topicSubscribers', 'topic subscribers'],
  ['notifications', 'notifications'],
];

export function formatTop({ resources, holders, senders, unheld, warnings }: Top): string {
  const pressure = table([
    ['RESOURCE', 'USED', 'LIMIT', 'RESERVE', 'FULL'],
    ...resources.map(({ name, used, limit, reserve }) => [
      name,
      ...[used, limit, reserve].map(name === 'bytes' ? sizeOf : String),
      limit > 0 ? `${Math.floor((100 * used) / limit)}%` : '-',
    ]),
  ]);
  const heads = [
    'MESSAGES',
    'BYTES',
    'RECEIPTS',
    'RECEIPT-SUBS',
    'SUBSCRIPTIONS',
    'DEVICES',
    'TOPICS',
  ];
  const rows = holders.map(({ id, address, holds, connections }) => [
    id,
    address || '-',
    ...cellsOf(holds),
    String(connections),
  ]);
  if (unheld?.bytes) rows.push(['(none)', '-', ...cellsOf(unheld), '-']);
  const holding = table([['HOLDER', 'ADDRESS', ...heads, 'CONNECTIONS'], ...rows]);
  const sending = table([
    ['SENDER', 'ADDRESS', 'SENT', 'REFUSED', 'WASTED'],
    ...senders.map(({ id, address, sent, refused, wasted }) => [
      id,
      address || '-',
      `${sent}`,
      `${refused}`,
      `${wasted}`,
    ]),
  ]);
  return [pressure, '', holding, '', sending, ...warnings.map(warningLine)].join('\n');
}

/** Asks for one step after another, and adds them up. */
export async function purgeAll(
  holder: string,
  step: (request: RequestOf<'Purge'>) => Promise<Progress>,
): Promise<Purged> {
  if (!/^[\da-f]{12}$/i.test(holder) && !isIP(holder.replace(/(?<=:.*)\/64$/, ''))) {
    throw new UsageError(
      `${quoted(holder)} is neither an id that top lists nor an IP address or IPv6 /64.`,
    );
  }
  const removed: Record<string, number> = {};
  let receiptsWritten = 0;
  for (let from: Progress['next'] = null; ;) {
    const { next, ...progress }: Progress = await step({ holder, from });
    receiptsWritten += progress.receiptsWritten;
    for (const [kind] of kinds)
      removed[kind] = (removed[kind] ?? 0) + (progress.removed[kind] ?? 0);
    if (!next) return { ...progress, removed, receiptsWritten };
    from = next;
  }
}

export function formatPurged({ id, removed, receiptsWritten, left }: Purged): string {
  const lines = [`Removed from ${id}: ${listOf(removed) || 'nothing'}.`];
  if (receiptsWritten > 0) lines.push(`Wrote ${receiptsWritten} receipts with status 410.`);
  const kept = left && listOf(left);
  if (kept) lines.push(`It still holds ${kept}. Another purge removes its unread receipts too.`);
  return lines.join('\n');
}

function listOf(counts: Partial<Holdings>): string {
  const some = kinds.filter(([kind]) => counts[kind]);
  return some.map(([kind, name]) => `${counts[kind] ?? 0} ${name}`).join(', ');
}

function cellsOf(holds: Holdings | null): string[] {
  if (!holds) return Array<string>(7).fill('-');
  const { messages, bytes, receipts, receiptSubscriptions, subscriptions, sets } = holds;
  const counts = [receipts, receiptSubscriptions, subscriptions, sets, holds.topicSubscribers];
  return [String(messages), sizeOf(bytes), ...counts.map(String)];
}

function sizeOf(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power] ?? ''}`;
}
