import type { Bus, Chores } from '@belfry/cluster';
import type { Database } from '@belfry/store';
import type { Tasks } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Counters } from './counters.ts';
import type { Holders } from './shares/holders.ts';
import type { Tracing } from './tracing.ts';

export interface Limits {
  maxBody: number;
  maxTtl: number;
  maxBacklog: number;
  maxStored: number;
  /** Without it, it follows from `maxStored`. */
  maxStoredBytes: number | undefined;
  maxSetSize: number;
  maxReceiptSubscriptions: number;
  /** Seconds. */
  redeliverAfter: number;
}

/** Where measurements go. Times are milliseconds. */
export interface Timings {
  accepted: (ms: number) => void;
  delivered: (ms: number, wasOffline: boolean) => void;
  batched: (operation: string, size: number) => void;
}

/** What every part of delivery is given. */
export interface Context {
  database: Database;
  bus: Bus;
  holders: Holders;
  limits: Limits;
  tasks: Tasks;
  chores: Chores;
  counters: Counters;
  timings: Timings;
  tracing: Tracing | undefined;
  log: Logger;
}
