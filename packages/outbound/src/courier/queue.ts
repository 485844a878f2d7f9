import type { Answer } from '../answer.ts';
import type { Line, Share } from './line.ts';
import type { QueueTable } from './queue-table.ts';

export interface Job extends Line {
  /** Tells the endpoints of a destination apart. It may be logged. */
  target: string;
  /** Whose endpoint it is, where one holder sends for many. It is never logged. */
  recipient?: string;
  /** Counts this one. */
  attempts: number;
}

/** Work that waits in PostgreSQL. Nodes lease it, and skip each other's. */
export interface Queue<Own extends Job, Given extends Answer = Answer> {
  table: QueueTable;
  /** Turns a bounded part of other work into due rows. Returns whether there may be more. */
  prepare?: () => Promise<boolean>;
  /** Whether a row is due, or `prepare` has work. Without it, only the first is asked. */
  isDue?: () => Promise<boolean>;
  /** Leases the rows of `table.locked()`. Each job names the line that it was claimed for. */
  claim: (shares: readonly Share[]) => Promise<Own[]>;
  /** Called each second with the jobs that have been under way for longer than that. */
  renew?: (jobs: readonly Own[]) => Promise<void>;
  /** Ends the lease; with no answer if no request was made. If this fails, the lease runs out and the job is done again. */
  settle: (job: Own, answer: Given | undefined) => Promise<void>;
}

/** The way to a sender's destinations. */
export interface Provider<Own extends Job, Given extends Answer = Answer> {
  /** Tries once, within a time-out. Gives nothing if the job needs no request after all. */
  send: (job: Own) => Promise<Given | undefined>;
  /** What metrics call a destination. There must be few such names. */
  labelOf: (destination: string) => string;
  /** The others are left to other nodes. Without it, this node serves all. */
  serves?: (destination: string) => boolean;
}
