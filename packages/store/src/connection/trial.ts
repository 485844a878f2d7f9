import { horizonQuery } from './cleanup.ts';

/**
 * Needs all that a push needs, and stores nothing. A write of no rows still takes its right, its lock
 * and a replica identity. Locking a row is the least that has to be flushed, and leaves no dead one.
 */
export const trial = {
  name: 'trial-commit',
  routine: true,
  text: `
    with a as (insert into belfry.sets select * from belfry.sets where false),
      b as (insert into belfry.subscriptions select * from belfry.subscriptions where false),
      c as (update belfry.subscriptions set last_seq = 0 where false),
      d as (insert into belfry.messages select * from belfry.messages where false),
      e as (update belfry.receipt_subscriptions set last_seq = 0 where false),
      f as (insert into belfry.receipts select * from belfry.receipts where false)
    ${horizonQuery}, (select from belfry.stored_format for key share) locked`,
};

/**
 * While commits stall, each trial keeps a server connection for seconds, and those of all nodes would
 * fill a pooler. So one node tries at a time; the others get no row, and write nothing.
 */
export const soleTrial = {
  name: 'sole-trial-commit',
  text: `${trial.text} where (select pg_try_advisory_xact_lock(108170593120899))`,
};
