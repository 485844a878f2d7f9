import type { Database, Statement } from '../database.ts';
import type { DeviceKind } from './describe.ts';

/** A set, or a subscription in one. */
export interface Named {
  setId: string;
  subscriptionId: string | null;
}

/** Comes before every id. */
export const firstId = '0'.repeat(32);

/** Beyond this many, a walk through all devices soon meets enough of them to fill a page. */
const few = 5_000;

function reading(name: string, text: string): Statement {
  return { name, flushless: true, text };
}

const byPrefix = reading(
  'find-by-id',
  `(select id as "setId", null::uuid as "subscriptionId" from belfry.sets
    where id between $1 and $2 limit 2)
  union all
  (select set_id, id from belfry.subscriptions where id between $1 and $2 limit 2)`,
);

const all = reading('sets-after', 'select id from belfry.sets where id > $1 order by id limit $2');

const invited = reading(
  'invited-sets-after',
  `select id from unnest($3::text[]) name, lateral (
    select id from belfry.sets where invitation = name and (invitation, id) > (name, $1)
    order by invitation, id limit $2
  ) found order by id limit $2`,
);

const names = reading('invitation-names', 'select name from belfry.invitations');

const owners = reading(
  'sets-of',
  `select id, id as "setId" from belfry.sets where id = any ($1)
  union all select id, set_id from belfry.subscriptions where id = any ($1)`,
);

// It steps from one subscription to the next, however many messages each has.
const withMessages = reading(
  'sets-with-messages',
  `with recursive steps (id) as (
    select '${firstId}'::uuid
    union all
    select (
      select subscription_id from belfry.messages where subscription_id > steps.id
      order by subscription_id limit 1
    ) from steps where id is not null
  )
  select (select set_id from belfry.subscriptions s where s.id = found.id) as id
  from (select id from steps offset 1 limit ${few}) found`,
);

/** Each kind is told by an index, or by few reads of the table beside it. */
const ofKind: Record<DeviceKind, Statement> = {
  http: setsWhere('http', 'channel::uuid is null'),
  websocket: setsWhere(
    'websocket',
    `channel::uuid is not null and not simplepush and channel !~ '^[{]'`,
  ),
  simplepush: setsWhere('simplepush', 'simplepush'),
  apns: bridgedTo('apns'),
  fcm: bridgedTo('fcm'),
};

function setsWhere(kind: DeviceKind, condition: string): Statement {
  const text = `select set_id as id from belfry.subscriptions where ${condition} limit ${few}`;
  return reading(`sets-of-${kind}`, text);
}

function bridgedTo(kind: DeviceKind): Statement {
  const text = `select set_id as id from belfry.bridge_devices where provider = '${kind}'
    order by set_id limit ${few}`;
  return reading(`sets-of-${kind}`, text);
}

/** What has an id that begins with these hex digits: all of it, or at least two. */
export function findByPrefix(database: Database, digits: string): Promise<Named[]> {
  return database.query<Named>(byPrefix, [digits.padEnd(32, '0'), digits.padEnd(32, 'f')]);
}

/** The next ids of all sets, or of those of some invitations. */
export async function setsAfter(
  database: Database,
  after: string,
  limit: number,
  invitations?: string[],
): Promise<string[]> {
  const rows = await (invitations === undefined
    ? database.query<{ id: string }>(all, [after, limit])
    : database.query<{ id: string }>(invited, [after, limit, invitations]));
  return rows.map(({ id }) => id);
}

export async function invitationNames(database: Database): Promise<string[]> {
  return (await database.query<{ name: string }>(names)).map(({ name }) => name);
}

/** The set that each id names, or that its subscription is in. An unknown id is left out. */
export async function setsOf(database: Database, ids: string[]): Promise<Map<string, string>> {
  const rows = await database.query<{ id: string; setId: string }>(owners, [ids]);
  return new Map(rows.map(({ id, setId }) => [id, setId]));
}

/** The ids, in order, of the sets of a kind or with stored messages; nothing if there are many. */
export async function fewSets(
  database: Database,
  which: DeviceKind | 'waiting',
): Promise<string[] | undefined> {
  const statement = which === 'waiting' ? withMessages : ofKind[which];
  const rows = await database.query<{ id: string | null }>(statement);
  return rows.length < few ? [...new Set(rows.flatMap(({ id }) => id ?? []))].sort() : undefined;
}
