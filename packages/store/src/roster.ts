import { randomId } from '@belfry/protocol';
import { unflushed, type Database } from './database.ts';

interface Member {
  name: string;
  /** Of its control API. */
  address: string;
  services: readonly string[];
}

/** One life of a node. */
export interface RosterEntry extends Member {
  seenAt: number;
  /** `lost` has fallen silent without a farewell. */
  state: 'running' | 'left' | 'lost';
}

export const heartbeatEveryMs = 3_000;

const beat = {
  name: 'roster-beat',
  flushless: true,
  text: `
    with forgotten as (
      delete from belfry.nodes where id = any (array(
        select id from belfry.nodes where $6 and seen_at < now() - interval '1 day'
        for update skip locked
      ))
    )
    insert into belfry.nodes select $1, $2, $3, $4, now(), $5 where ${unflushed}
    on conflict (id) do update set seen_at = now(), left_cleanly = $5`,
};

const read = {
  name: 'roster-read',
  flushless: true,
  text: `
    select name, address, services, seen_at as "seenAt",
      case when left_cleanly then 'left' when belfry.is_live(seen_at) then 'running' else 'lost' end
        as state
    from belfry.nodes where seen_at > now() - interval '1 day' order by seen_at desc limit 1000`,
};

/** The nodes that run on a database, and those that have lately. */
export class Roster {
  readonly #database: Database;
  readonly #self: Member;
  readonly #id = randomId();
  #hasEntered = false;

  constructor(database: Database, self: Member) {
    this.#database = database;
    this.#self = self;
  }

  /** The first one also clears out the nodes of past days. */
  async beat(leaving = false): Promise<void> {
    const { name, address, services } = this.#self;
    await this.#database.query(beat, [
      this.#id,
      name,
      address,
      services,
      leaving,
      !this.#hasEntered,
    ]);
    this.#hasEntered = true;
  }

  /** The latest first. */
  entries(): Promise<RosterEntry[]> {
    return this.#database.query<RosterEntry>(read);
  }
}
