import type { Database, Statement } from '@belfry/store';
import type { Tasks } from '@belfry/tasks';
import type { Share } from './line.ts';

/**
 * SQL for the parts of a row, where they are not the columns of these names. The table needs an
 * index on `(destination, urgent, holder, due_at) where <queued>`.
 */
interface Columns {
  destination?: string;
  holder?: string;
  /** `due_at is not null` if not given. */
  queued?: string;
}

/** The urgent lines of a destination, or its bulk lines. */
export interface Group {
  destination: string;
  urgent: boolean;
}

export interface Asked extends Group {
  /** Only holders with a greater number are looked at. */
  after: number;
  wanted: number;
}

export interface Found extends Group {
  /** Those with work that is due, in order. */
  holders: number[];
  /** The last that was looked at, unless there was none after it. */
  stoppedAt: number | null;
  /** Its place in the page, from 1, if it is there. */
  place: number | null;
}

/** Before every holder. */
export const fromTheStart = -1;
export const groupsInPage = 200;
/** Of a group that was not asked for. */
const holdersWanted = 32;
const maxHoldersSeen = 512;

/**
 * The SQL that every queue shares. It steps through the index from one line to the next, so what
 * it costs does not depend on how much waits in any of them.
 */
export class QueueTable {
  readonly #database: Database;
  readonly #from: string;
  readonly #columns: Required<Columns>;
  readonly #survey: Statement;
  readonly #isDue: Statement;
  readonly #bringForward: Statement;

  /** `name` is that of the table in the schema `belfry`. */
  constructor(database: Database, name: string, columns: Columns = {}) {
    const {
      destination = 'destination',
      holder = 'holder',
      queued = 'due_at is not null',
    } = columns;
    this.#database = database;
    this.#from = `belfry.${name} queued`;
    this.#columns = { destination: `(${destination})`, holder: `(${holder})`, queued };
    this.#survey = { name: `survey-${name}`, flushless: true, text: this.#surveyText() };
    this.#isDue = {
      name: `any-due-in-${name}`,
      flushless: true,
      text: `select from ${this.#from} where ${queued} and due_at <= now() limit 1`,
    };
    this.#bringForward = {
      name: `bring-forward-${name}`,
      text: `
        update ${this.#from} set due_at = now()
        where ${queued} and due_at > now() + make_interval(secs => $1) and due_at < 'infinity'`,
    };
  }

  /** When the clock goes back, rows that were due by the later time would wait for it to return. */
  followClock(tasks: Tasks): void {
    const { name } = this.#bringForward;
    this.#database.watch.clock.on('jumped', (ms) => {
      if (ms < 0)
        void tasks.attempt(name, () => this.#database.query(this.#bringForward, [-ms / 2_000]));
    });
  }

  /**
   * An array of the `ctid`s of the rows that a claim is to lease, oldest first in each line. They
   * are locked. `also` is a further condition on the row, which is named `queued`. The statement's
   * first four values are `valuesOf` its shares.
   */
  locked(also = 'true'): string {
    const { destination, holder, queued } = this.#columns;
    // With a list for the destination, only the index of lines gives this order.
    return `array(
      select locked.ctid
      from unnest($1::text[], $2::boolean[], $3::bigint[], $4::integer[])
        share (its_destination, is_urgent, its_holder, room),
        lateral (
          select ctid from ${this.#from}
          where ${destination} = any (array[its_destination]) and urgent = is_urgent
            and ${holder} = its_holder and ${queued} and due_at <= now() and ${also}
          order by ${destination}, urgent, ${holder}, due_at
          limit share.room for no key update skip locked
        ) locked
    )`;
  }

  valuesOf(shares: readonly Share[]): unknown[][] {
    return columnsOf(shares, 'destination', 'urgent', 'holder', 'room');
  }

  /**
   * Finds the due lines of these groups, and of a page of those that follow `pageAfter`. It finds
   * none by a clock that is in doubt, by which work would be given up as expired.
   */
  survey(asked: readonly Asked[], pageAfter: Group | 'start' | undefined): Promise<Found[]> {
    const after = typeof pageAfter === 'object' ? pageAfter : undefined;
    return this.#database.query(this.#survey, [
      ...columnsOf(asked, 'destination', 'urgent', 'after', 'wanted'),
      pageAfter !== undefined,
      after?.destination ?? '',
      after?.urgent ?? false,
      this.#database.watch.clock.ceiling,
    ]);
  }

  async isDue(): Promise<boolean> {
    return (await this.#database.query(this.#isDue)).length > 0;
  }

  #surveyText(): string {
    const { destination, holder, queued } = this.#columns;
    const groupAfter = (previous: string): string => `
      select ${destination} as its_destination, urgent as is_urgent from ${this.#from}
      where (${destination}, urgent) > (${previous}) and ${queued} order by 1, 2 limit 1`;
    return `
      with recursive page (its_destination, is_urgent, place) as (
        select *, 1 from (${groupAfter('$6::text, $7::boolean')}) first where $5
        union all
        select next.*, place + 1
        from page, lateral (${groupAfter('page.its_destination, page.is_urgent')}) next
        where place < ${groupsInPage}
      ), asked as (
        select its_destination, is_urgent, place, coalesce(after, ${fromTheStart}) as after,
          coalesce(wanted, ${holdersWanted}) as wanted
        from unnest($1::text[], $2::boolean[], $3::bigint[], $4::integer[])
          given (its_destination, is_urgent, after, wanted)
        full join page using (its_destination, is_urgent)
      )
      select its_destination as destination, is_urgent as urgent, place, walked.*
      from asked, lateral (
        with recursive walk (its_holder, is_due, seen, found) as (
          select asked.after, false, 0, 0
          union all
          select next.*, seen + 1, found + next.is_due::integer from walk, lateral (
            select ${holder}, due_at <= now() as is_due from ${this.#from}
            where ${destination} = its_destination and urgent = is_urgent
              and ${holder} > walk.its_holder and ${queued}
            order by ${holder}, due_at limit 1
          ) next where found < asked.wanted and seen < ${maxHoldersSeen}
        )
        select coalesce(json_agg(its_holder order by seen) filter (where is_due), '[]') as holders,
          max(its_holder) filter (where found = asked.wanted or seen = ${maxHoldersSeen})
            as "stoppedAt"
        from walk
      ) walked
      where now() < $8`;
  }
}

/** One array for each of the keys. */
export function columnsOf<Row>(rows: readonly Row[], ...keys: (keyof Row)[]): unknown[][] {
  return keys.map((key) => rows.map((row) => row[key]));
}
