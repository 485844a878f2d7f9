import { unflushed, type Database } from '../database.ts';
import { readWindow, type WindowPage } from './window.ts';

/* Losing these updates in a crash only repeats a round, so they do not wait for the disk. */

interface Lease {
  number: number;
  /** The database's time, in milliseconds. */
  at: number;
  /** The snapshots around the round's window. */
  from: string;
  upTo: string;
  /** Where the next round's window ends: before anything of this round is published. */
  current: string;
  /** Some node has said that the rounds do not reach it. */
  split: boolean;
}

export type Round = Lease & WindowPage;

export interface Present extends Pick<Lease, 'split'> {
  /** The round that is next to finish. */
  round: number;
  /** What has been committed by now. */
  snapshot: string;
}

/** A time that lies further ahead than it is ever set was set before the clock went back. */
const isSplit = `split_until between now() and now() + interval '6 seconds'`;

const lease = {
  name: 'repair-lease',
  flushless: true,
  text: `
    update belfry.repair set not_before = now() + interval '3 seconds'
    where not_before not between now() + interval '1 microsecond' and now() + interval '5 seconds'
      and ${unflushed}
    returning round as number, now() as at, done::text as "from", next::text as "upTo",
      pg_current_snapshot()::text as current, ${isSplit} as split`,
};

const finish = {
  name: 'repair-finish',
  flushless: true,
  text: `
    with signalled as (delete from belfry.removals where id = any ($2) and ${unflushed})
    update belfry.repair
    set round = round + 1, done = next, next = $3, not_before = now() + interval '900 milliseconds'
    where round = $1 and ${unflushed}`,
};

const present = {
  name: 'repair-present',
  flushless: true,
  text: `
    select round, pg_current_snapshot()::text as snapshot, ${isSplit} as split
    from belfry.repair`,
};

const split = {
  name: 'repair-split',
  flushless: true,
  text: `
    update belfry.repair set split_until = now() + interval '5 seconds'
    where split_until not between now() + interval '4 seconds' and now() + interval '6 seconds'
      and ${unflushed}`,
};

/** Takes the next round, if it is due and nobody holds it. An unfinished round is taken again. */
export async function beginRound(database: Database): Promise<Round | undefined> {
  const [held] = await database.query<Lease>(lease);
  return held && { ...held, ...(await readWindow(database, held.from, held.upTo)) };
}

export async function finishRound(database: Database, round: Round): Promise<void> {
  await database.query(finish, [round.number, round.removals.map(({ id }) => id), round.current]);
}

export function readPresent(database: Database): Promise<Present> {
  return database.queryRow(present);
}

/** Has the next few rounds tell those who hear them that there are nodes who do not. */
export async function reportSplit(database: Database): Promise<void> {
  await database.query(split);
}
