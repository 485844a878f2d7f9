import { Batcher, inOrderOf } from '@belfry/store';
import type { Database } from '@belfry/store';
import { storedHolder, type Holder } from '@belfry/store';
import type { DestinationName } from './destinations.ts';

export interface Registration extends DestinationName {
  setId: string;
  secretHash: string;
}

/** A provider's word that a token is dead, and from when that holds, in milliseconds. */
export interface Death {
  setId: string;
  token: string;
  since: number;
}

const add = {
  name: 'add-bridged-device',
  text: `
    insert into belfry.bridge_devices (set_id, secret_hash, app, provider, token, holder)
    select id, $2, $3, $4, $5, $6 from belfry.sets where id = $1 for key share returning set_id`,
};

const find = {
  name: 'find-bridged-devices',
  flushless: true,
  text: `
    select set_id as "setId", secret_hash as "secretHash", app, provider
    from belfry.bridge_devices where set_id = any ($1) and token is not null`,
};

// A device that waits after a failure has its turn at once. One that is set aside needs a new token.
const replace = {
  name: 'replace-device-token',
  text: `
    update belfry.bridge_devices
    set token = $2, registered_at = now(), attempts = 0,
      due_at = case
        when due_at = 'infinity' and token = $2 then due_at
        when lease is null and due_at > now() then now() else due_at
      end
    where set_id = $1 and token is not null returning set_id`,
};

// Its turn sees to it that the set is removed, whatever becomes of this node.
const condemn = {
  name: 'condemn-bridged-devices',
  text: `
    update belfry.bridge_devices set token = null, due_at = coalesce(nullif(due_at, 'infinity'), now())
    where set_id = any (array(
      select d.set_id from unnest($1::uuid[], $2::text[], $3::float8[]) dead (id, token, since),
        lateral (
          select set_id from belfry.bridge_devices
          where set_id = dead.id and token = dead.token
            and extract(epoch from registered_at) * 1000 <= dead.since
          for no key update skip locked
        ) d
    )) returning set_id as "setId"`,
};

/** What a device adds to a tally's bytes, beside its set. The trigger has the same figure. */
export function bridgedDeviceBytes(token: string): number {
  return 300 + Buffer.byteLength(token);
}

/** Makes a set a bridged device. Returns false if the set has been removed. */
export async function addBridgedDevice(
  database: Database,
  { setId, secretHash, app, provider }: Registration,
  token: string,
  holder: Holder,
): Promise<boolean> {
  const values = [setId, secretHash, app, provider, token, storedHolder(holder)];
  return (await database.query(add, values)).length > 0;
}

/** Looks devices up by their sets' ids. One that is unknown or dead gives no result. */
export function registrationBatcher(database: Database): Batcher<string, Registration | undefined> {
  return new Batcher({
    capacity: 512,
    maxWaiting: 20_000,
    async run(ids) {
      const rows = await database.query<Registration>(find, [ids]);
      return inOrderOf(ids, rows, (row) => row.setId);
    },
  });
}

/** Returns false if the device is gone or dead. */
export async function replaceDeviceToken(
  database: Database,
  setId: string,
  token: string,
): Promise<boolean> {
  return (await database.query(replace, [setId, token])).length > 0;
}

/** Marks as dead, and returns, those that still have the token and have not registered it since. */
export async function condemnDevices(
  database: Database,
  deaths: readonly Death[],
): Promise<string[]> {
  const values = (['setId', 'token', 'since'] as const).map((key) => deaths.map((one) => one[key]));
  return (await database.query<{ setId: string }>(condemn, values)).map(({ setId }) => setId);
}
