import { columnsOf } from '@belfry/outbound';
import { Batcher, expiryBatch, unflushed, type Database } from '@belfry/store';
import type { DestinationName } from './destinations.ts';

/* A device whose token its provider refuses keeps its messages, and gets no further turn. */

export interface BadToken {
  setId: string;
  token: string;
  /** The hash of the settings under which it was refused. */
  settings: string;
}

const setAside = {
  name: 'set-devices-aside',
  text: `
    update belfry.bridge_devices d set due_at = 'infinity', set_aside_under = found.settings,
      reason = d.reason || '. Set aside until its token or the settings of its app change'
    from (
      select distinct on (bad.id) locked.ctid as place, bad.settings
      from unnest($1::uuid[], $2::text[], $3::uuid[]) bad (id, token, settings), lateral (
        select ctid from belfry.bridge_devices
        where set_id = bad.id and token = bad.token and lease is null
          and due_at is distinct from 'infinity'
        for no key update skip locked
      ) locked
    ) found where d.ctid = found.place and ${unflushed}`,
};

const otherThan = (comparison: '<' | '>'): string => `
  select ctid from (
    select ctid from belfry.bridge_devices
    where app = given.app and provider = given.provider and due_at = 'infinity'
      and set_aside_under ${comparison} given.settings
    order by set_aside_under limit ${expiryBatch} for no key update skip locked
  ) some_of_them`;

const bring = {
  name: 'bring-devices-back',
  text: `
    update belfry.bridge_devices set due_at = now(), attempts = 0 where ctid = any (array(
      select other.ctid from unnest($1::text[], $2::text[], $3::uuid[]) given (app, provider, settings),
        lateral (${otherThan('<')} union all ${otherThan('>')}) other
    )) returning 1`,
};

/** Passes over a device that has a new token by now. */
export function badTokenBatcher(database: Database): Batcher<BadToken, undefined> {
  return new Batcher({
    capacity: 500,
    maxWaiting: 10_000,
    async run(tokens): Promise<undefined[]> {
      await database.query(setAside, columnsOf(tokens, 'setId', 'token', 'settings'));
      return tokens.map(() => undefined);
    },
  });
}

/** Gives their turn to some that were set aside under other settings. Returns whether it found any. */
export async function bringBack(
  database: Database,
  destinations: readonly (DestinationName & { settings: string })[],
): Promise<boolean> {
  const values = columnsOf(destinations, 'app', 'provider', 'settings');
  return (await database.query(bring, values)).length > 0;
}
