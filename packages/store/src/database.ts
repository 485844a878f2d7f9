import { Problem } from '@belfry/protocol';
import pg from 'pg';
import type { Logger } from 'pino';
import { lengthOf } from './arrays.ts';
import { overloaded } from './batcher.ts';
import { poolOf, serversOf, type Server } from './connection.ts';
import { migrate } from './migrate.ts';
import { PrimaryWatch, type Tenancy } from './primary-watch.ts';

/** SQL that each connection prepares once, under its name. */
export interface Statement {
  name: string;
  text: string;
  /** Its first value has one element for each request of a batch. */
  batched?: boolean;
}

/** Each kind of batch uses one connection at a time; the rest serve single statements. */
const poolSize = 10;
const maxWaitingForConnection = 2_000;
/** serialization_failure and deadlock_detected: rolled back, and safe to run again. */
const retryable = new Set(['40001', '40P01']);
/** Classes of SQLSTATE that blame the statement or its data, not the server's state. */
const statementFaults = /^(0A|2[0-3]|42|54|P0)/;

export class Database {
  readonly watch: PrimaryWatch;
  /** Hears of each batch that is sent. */
  onBatch: ((operation: string, size: number) => void) | undefined;
  readonly #log: Logger;
  #pool: pg.Pool;
  #failureLoggedAt = -Infinity;

  /** Connects, and applies any migrations that are due. */
  static async open(url: string, tenancy: Tenancy, log: Logger): Promise<Database> {
    const watch = new PrimaryWatch(serversOf(url), tenancy, log);
    const server = await watch.start();
    try {
      await migrate(url);
    } catch (error) {
      watch.stop();
      throw error;
    }
    return new Database(watch, server, log);
  }

  private constructor(watch: PrimaryWatch, server: Server, log: Logger) {
    this.watch = watch;
    this.#log = log;
    this.#pool = this.#newPool(server);
    watch.on('reconnected', (primary) => {
      void this.#pool.end();
      this.#pool = this.#newPool(primary);
    });
  }

  /**
   * Runs one statement as its own transaction. An outage is thrown as a passing Problem; the
   * statement may then have committed or not.
   */
  async query<Row extends object>(statement: Statement, values: unknown[] = []): Promise<Row[]> {
    if (!this.watch.up) throw unavailable();
    if (this.#pool.waitingCount >= maxWaitingForConnection) throw overloaded();
    if (statement.batched) this.onBatch?.(statement.name, lengthOf(values[0]));
    for (let attempt = 1; ; attempt++) {
      try {
        return (await this.#pool.query<Row>({ ...statement, values })).rows;
      } catch (error) {
        const state = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
        if (retryable.has(state) && attempt < 3) continue;
        // The server's message and detail may quote a row, and so a token: only the code is kept.
        // eslint-disable-next-line preserve-caught-error
        if (statementFaults.test(state)) throw new Error(`SQLSTATE ${state} in ${statement.name}`);
        this.#report(error);
        throw unavailable(error);
      }
    }
  }

  /** For a statement that always returns one row. */
  async queryRow<Row extends object>(statement: Statement, values?: unknown[]): Promise<Row> {
    const [row] = await this.query<Row>(statement, values);
    if (!row) throw new Error(`No row from ${statement.name}`);
    return row;
  }

  async close(): Promise<void> {
    this.watch.stop();
    await this.#pool.end();
  }

  #newPool(server: Server): pg.Pool {
    return poolOf(server, poolSize).on('error', (error) => this.#report(error));
  }

  #report(error: unknown): void {
    if (performance.now() - this.#failureLoggedAt < 5_000) return;
    this.#failureLoggedAt = performance.now();
    this.#log.warn({ err: error }, 'A database request failed');
  }
}

function unavailable(cause?: unknown): Problem {
  return new Problem('database_unavailable', 'The database does not answer. Try again.', { cause });
}
