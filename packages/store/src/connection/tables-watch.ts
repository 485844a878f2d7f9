import type { Session } from './session.ts';

/** Differs once the tables have been dropped, emptied or rewritten. It waits for no lock. */
export const tablesMark = `(
  select oid || ':' || relfilenode from pg_class
  where relname = 'subscriptions' and relnamespace = to_regnamespace('belfry')
)`;

const survey = `
  with own as materialized (
    select oid, relname from pg_class where relnamespace = to_regnamespace('belfry')
  )
  select ${tablesMark} as mark,
    (select count(*) from own) +
      (select count(*) from pg_trigger where tgrelid = any (array(select oid from own))) +
      (select count(*) from pg_constraint where connamespace = to_regnamespace('belfry')) as parts,
    exists (select from own where relname = 'subscriptions_pkey') as keyed,
    exists (
      select from pg_locks where relation = any (array(select oid from own))
        and database = (select oid from pg_database where datname = current_database())
        and mode in ('ShareLock', 'ShareRowExclusiveLock', 'AccessExclusiveLock')
    ) or exists (select from pg_stat_progress_copy where command = 'COPY FROM'
      and datname = current_database()) as busy`;

const contents = `
  select installation, (select max(version) from belfry.migrations) as version from belfry.repair`;

interface Survey {
  mark: string | null;
  /** How many tables, indexes, triggers and constraints there are. */
  parts: number;
  /** A restore makes the keys after it has loaded the rows. */
  keyed: boolean;
  busy: boolean;
}

interface Contents {
  installation: string;
  version: number;
}

/** A dump of an earlier release has fewer parts, so only a pause shows that its restore is over. */
const settledAfterMs = 3_000;

/**
 * Notices when the tables are restored or replaced under a running node. Half-restored tables would
 * have it call subscriptions unknown, so until they are whole the database counts as down.
 */
export class TablesWatch {
  readonly #migrate: () => Promise<unknown>;
  #known: (Survey & Contents) | undefined;
  #lastChange = { parts: NaN, at: 0 };

  constructor(migrate: () => Promise<unknown>) {
    this.#migrate = migrate;
  }

  /** A random name that all nodes on this database share. */
  get installation(): string {
    return this.#known?.installation ?? '';
  }

  /** Whether this `tablesMark` is that of other tables than those in use. */
  differs(mark: string | null): boolean {
    return this.#known !== undefined && mark !== this.#known.mark;
  }

  /** Whether a session has reached this installation. */
  async areAt(session: Session): Promise<boolean> {
    const { keyed } = await rowOf<Survey>(session, survey);
    return keyed && (await rowOf<Contents>(session, contents)).installation === this.installation;
  }

  /** Takes the tables that are there now for those in use. */
  async learn(session: Session): Promise<void> {
    const found = await rowOf<Survey>(session, survey);
    this.#known = { ...found, ...(await rowOf<Contents>(session, contents)) };
  }

  /**
   * To be called on a new connection. Returns whether the tables are the same as before, and throws
   * while they are not whole. Another server may have the same mark, so `sameServer` has a say too.
   */
  async confirm(session: Session, sameServer: boolean): Promise<boolean> {
    const known = this.#known;
    if (!known) return true;
    const found = await rowOf<Survey>(session, survey);
    if (sameServer && found.mark === known.mark) return true;
    if (found.mark !== known.mark && !this.#areWhole(found, known)) {
      throw new Error(
        'its tables are missing, or are being restored. If it is meant to be empty, run "belfry migrate"',
      );
    }
    if ((await rowOf<Contents>(session, contents)).version < known.version) await this.#migrate();
    await this.learn(session);
    return found.mark === known.mark && this.installation === known.installation;
  }

  #areWhole({ parts, keyed, busy }: Survey, known: Survey): boolean {
    if (busy || parts !== this.#lastChange.parts)
      this.#lastChange = { parts, at: performance.now() };
    const hasSettled = performance.now() - this.#lastChange.at > settledAfterMs;
    return keyed && !busy && (parts >= known.parts || hasSettled);
  }
}

async function rowOf<Row extends object>(session: Session, text: string): Promise<Row> {
  const [row] = await session.run<Row>({ text });
  if (!row) throw new Error('its tables are empty, or are being restored');
  return row;
}
