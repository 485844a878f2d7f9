import type { Database } from '@belfry/store';
import { expiryBatch } from '@belfry/store';
import { keysOf, type Membership } from './topic-subscribers.ts';

const take = {
  name: 'claim-relayed-topics',
  text: 'select belfry.claim_relayed_topics($1, $2, $3) as id',
};

const release = {
  name: 'release-relayed-topics',
  text: 'delete from belfry.relay_claims where claim = $1',
};

const expire = {
  name: 'expire-relay-claims',
  routine: true,
  text: `
    delete from belfry.relay_claims where ctid = any (array(
      select ctid from belfry.relay_claims where expires_at <= now()
      order by expires_at limit ${expiryBatch} for update skip locked
    ))`,
};

/** Returns the names of the topics that another scope holds. If there are any, none is claimed. */
export async function claimRelayedTopics(
  database: Database,
  memberships: readonly Membership[],
  claim: string,
): Promise<string[]> {
  const held = await database.query<{ id: string }>(take, [...keysOf(memberships), claim]);
  return memberships
    .filter(({ id }) => held.some((row) => row.id === id))
    .map(({ topic }) => topic);
}

export async function releaseRelayedTopics(database: Database, claim: string): Promise<void> {
  await database.query(release, [claim]);
}

/** Removes what a node left behind when it died. */
export async function expireRelayClaims(database: Database): Promise<void> {
  await database.query(expire);
}
