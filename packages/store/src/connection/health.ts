import { Condition } from '@belfry/tasks';
import type { Logger } from 'pino';
import { standbyAway } from './abandoned.ts';
import { Failures } from './failures.ts';
import type { PrimaryWatch } from './primary-watch.ts';

const mentionEveryMs = 60_000;

/** PostgreSQL is up if it can be reached, finishes commits, and runs each kind of statement. */
export class DatabaseHealth extends Condition {
  readonly #log: Logger;
  readonly #failures = new Failures();
  /** A failure that has not been logged, because it may be the beginning of a fault. */
  #unmentioned: string | undefined;
  #mentionedAt = -Infinity;

  constructor(watch: PrimaryWatch, log: Logger) {
    super(log, { failed: 'PostgreSQL is down', recovered: 'Connected to PostgreSQL again' });
    this.#log = log;
    watch.on('unreachable', (cause) => this.set('connection', cause));
    watch.on('reconnected', () => {
      if (this.up) log.info('Connected to PostgreSQL again');
      this.#recover('connection');
    });
    // It ends with a trial commit: no wait is that old just after the old ones were given up.
    watch.on('checked', (waits) => waits && this.set('standby', standbyAway));
    watch.on('replaced', () =>
      log.warn('PostgreSQL now holds another installation, so what this one stored is gone'),
    );
    watch.abandoned.on('stuck', (cause) => this.set('commits', cause));
  }

  get commitsStall(): boolean {
    return this.has('commits');
  }

  failed(statement: string, state: string, reason: string): void {
    this.#failures.failed(statement, state, reason);
    this.mention(`${statement}: ${reason}`);
    const fault = this.#failures.fault();
    if (fault && !this.#hasWiderFault) this.set('statements', fault);
  }

  /** Logs a failure that is no fault, at most once a minute. */
  mention(reason: string): void {
    this.#unmentioned = reason;
  }

  succeeded(statement: string): void {
    this.#failures.succeeded(statement);
  }

  /** To be called after each trial commit. Recovery shows only here, so that it does not flicker. */
  review(committed: boolean): void {
    if (committed && (this.commitsStall || this.has('standby'))) this.#recover('commits');
    if (!this.up) this.#unmentioned = undefined;
    if (!this.#hasWiderFault) this.set('statements', this.#failures.fault());
    const due = performance.now() - this.#mentionedAt > mentionEveryMs;
    if (!this.#unmentioned || this.#failures.any || !due) return;
    this.#log.warn({ reason: this.#unmentioned }, 'A database request failed');
    this.#mentionedAt = performance.now();
    this.#unmentioned = undefined;
  }

  /** Failed statements are then only its consequence. */
  get #hasWiderFault(): boolean {
    return ['connection', 'standby', 'commits'].some((aspect) => this.has(aspect));
  }

  /** What failed in an outage says nothing of the time after it. */
  #recover(aspect: string): void {
    this.#failures.clear();
    this.#unmentioned = undefined;
    this.setAll({ statements: undefined, standby: undefined, [aspect]: undefined });
  }
}
