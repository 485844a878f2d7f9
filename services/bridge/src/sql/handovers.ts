import { columnsOf, QueueTable, type Job, type Share } from '@belfry/outbound';
import { randomId, type ContentHeaders, type MessageKey, type Urgency } from '@belfry/protocol';
import { Batcher } from '@belfry/store';
import { unflushed, type Database, type Statement } from '@belfry/store';
import { keyOf, type DestinationName } from './destinations.ts';

/* No statement here waits for the disk. If one is lost, a message is handed over once more. */

interface DeviceLease {
  setId: string;
  lease: string;
  /** The subscription that has waited the longest, if any still does. */
  subscriptionId: string | null;
}

export interface WaitingMessage extends MessageKey {
  channel: string;
  acceptedAt: number;
  expiresAt: number;
  wantsReceipt: boolean;
  urgency: Urgency;
  topic: string | null;
  headers: ContentHeaders;
  /** One that no provider would take is cut short. */
  body: Buffer;
}

/** A device that one node has for a while to itself. */
export interface Turn extends DeviceLease, DestinationName, Job {
  /** Null if it is dead, and has yet to be removed. */
  token: string | null;
  message: WaitingMessage | undefined;
}

/** What came of an attempt, for the operator. */
export interface Attempt {
  result: string;
  reason?: string;
}

export interface TurnSettlement extends DeviceLease, Partial<Attempt> {
  /** The message that needs no further attempt. */
  doneSeq?: number;
  /** Whether that message is to be removed. */
  removes?: boolean;
  retryInSeconds?: number;
}

type Row = Omit<Turn, 'lease' | 'message' | 'destination' | 'target'> &
  Omit<WaitingMessage, 'subscriptionId' | 'secret'> & { secret: string | null };

const notice = {
  name: 'notice-devices',
  text: `select belfry.notice_devices($1, $2) as more where ${unflushed}`,
};

const anyDue = {
  name: 'any-handover-due',
  flushless: true,
  text: `
    (select from belfry.bridge_devices where due_at <= now() limit 1)
    union all (select from belfry.bridge_queue where not noticed limit 1)`,
};

const claimIn = (table: QueueTable): Statement => ({
  name: 'lease-handovers',
  text: `
    select set_id as "setId", app, provider, urgent, holder, token, attempts,
      subscription_id as "subscriptionId", channel, seq, secret, accepted_at as "acceptedAt",
      expires_at as "expiresAt", wants_receipt as "wantsReceipt", urgency, topic, headers::json, body
    from belfry.lease_handovers(${table.locked()}, $5, $6) where ${unflushed}`,
});

const renew = {
  name: 'renew-device-leases',
  text: `
    update belfry.bridge_devices set due_at = now() + make_interval(secs => $3)
    where set_id = any (array(
      select d.set_id from unnest($1::uuid[], $2::uuid[]) held (id, lease), lateral (
        select set_id from belfry.bridge_devices where set_id = held.id and lease = held.lease
        for no key update skip locked
      ) d
    )) and ${unflushed}`,
};

const settle = {
  name: 'settle-handovers',
  batched: true,
  text: `select belfry.settle_handovers($1, $2, $3, $4, $5, $6, $7, $8) where ${unflushed}`,
};

export function deviceTable(database: Database): QueueTable {
  return new QueueTable(database, 'bridge_devices', {
    destination: `provider || '/' || app`,
    holder: 'coalesce(holder, 0)',
    queued: `due_at < 'infinity'`,
  });
}

/** Gives a turn to devices that have gained a message. Returns whether there may be more. */
export async function noticeDevices(
  database: Database,
  destinations: readonly DestinationName[],
): Promise<boolean> {
  const values = columnsOf(destinations, 'app', 'provider');
  return (await database.queryRow<{ more: boolean }>(notice, values)).more;
}

/** Whether a courier would find work. */
export async function isBridgeDue(database: Database): Promise<boolean> {
  return (await database.query(anyDue)).length > 0;
}

export async function claimTurns(
  database: Database,
  table: QueueTable,
  shares: readonly Share[],
  leaseSeconds: number,
): Promise<Turn[]> {
  const lease = randomId();
  const values = [...table.valuesOf(shares), lease, leaseSeconds];
  return (await database.query<Row>(claimIn(table), values)).map((row) => {
    const { setId, app, provider, urgent, holder, token, attempts, subscriptionId } = row;
    const job = { destination: keyOf(row), urgent, holder, target: setId, attempts };
    const message = row.secret === null ? undefined : (row as Row & WaitingMessage);
    return { ...job, setId, lease, subscriptionId, app, provider, token, message };
  });
}

export async function renewLeases(
  database: Database,
  leases: readonly DeviceLease[],
  leaseSeconds: number,
): Promise<void> {
  await database.query(renew, [...columnsOf(leases, 'setId', 'lease'), leaseSeconds]);
}

export function turnSettlementBatcher(database: Database): Batcher<TurnSettlement, undefined> {
  return new Batcher({
    capacity: 500,
    maxWaiting: 50_000,
    async run(settlements): Promise<undefined[]> {
      await database.query(settle, [
        ...columnsOf(settlements, 'setId', 'lease', 'subscriptionId'),
        ...columnsOf(settlements, 'doneSeq', 'removes', 'retryInSeconds', 'result', 'reason'),
      ]);
      return settlements.map(() => undefined);
    },
  });
}
