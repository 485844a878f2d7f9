import { Batcher } from '../batching/batcher.ts';
import type { Database } from '../database.ts';

const any = {
  name: 'any-bridge-limit',
  flushless: true,
  text: 'select from belfry.bridge_limits order by app limit 1',
};

const ofSubscriptions = {
  name: 'bridge-limits',
  flushless: true,
  text: `
    select (
      select l.room from belfry.bridge_limits l where (l.app, l.provider) = (
        select d.app, d.provider from belfry.bridge_devices d
        where d.set_id = (select s.set_id from belfry.subscriptions s where s.id = given.id)
      )
    ) from unnest($1::uuid[]) with ordinality given (id, n) order by n`,
};

const freshMs = 1_000;

/** Finds the room in the payload of a subscription whose bridge app refuses what does not fit. */
export class BridgeLimits {
  readonly #database: Database;
  readonly #rooms: Batcher<string, number | undefined>;
  /** Few installations have such an app, and the others are spared a read for each message. */
  #any: { exists: Promise<boolean>; until: number } | undefined;

  constructor(database: Database) {
    this.#database = database;
    this.#rooms = new Batcher({
      capacity: 512,
      maxWaiting: 4_096,
      async run(ids): Promise<(number | undefined)[]> {
        const rows = await database.query<{ room: number | null }>(ofSubscriptions, [ids]);
        return rows.map(({ room }) => room ?? undefined);
      },
    });
  }

  async roomOf(subscriptionId: string): Promise<number | undefined> {
    if (!this.#any || performance.now() > this.#any.until) {
      const exists = this.#database.query(any).then((rows) => rows.length > 0);
      this.#any = { exists, until: performance.now() + freshMs };
      // A failure is the callers' to report, and is not kept for the next.
      exists.catch(() => (this.#any = undefined));
    }
    return (await this.#any.exists) ? this.#rooms.add(subscriptionId) : undefined;
  }
}
