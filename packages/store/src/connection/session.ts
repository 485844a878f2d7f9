import { randomBytes } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import pg from 'pg';
import { pipelined, type Step } from './pipeline.ts';
import { isReadOnly, settingsFor } from './settings.ts';
import { reasonWithTlsRemedy } from './url-tls.ts';
import type { Server } from './url.ts';

const { builtins, getTypeParser } = pg.types;
type TypeId = Parameters<typeof getTypeParser>[0];

/** Ids read as 32 hex digits, times as milliseconds and counts as numbers. */
const parsers = new Map<TypeId, (text: string) => unknown>([
  [builtins.UUID, (text) => text.replaceAll('-', '')],
  [
    builtins.TIMESTAMPTZ,
    (text) => Date.parse(text.replace(' ', 'T').replace(/[+-]\d\d$/, '$&:00')),
  ],
  [builtins.INT8, Number],
]);

export const connectWithinMs = 3_000;

const clientDefaults: pg.ClientConfig = {
  connectionTimeoutMillis: connectWithinMs,
  keepAlive: true,
  types: {
    getTypeParser: ((oid: TypeId, format?: 'text') =>
      parsers.get(oid) ?? (getTypeParser(oid, format) as unknown)) as typeof getTypeParser,
  },
};

/** It has to come before any query, and ends with the transaction although it is not `local`. */
const readCommitted = { text: `set transaction_isolation = 'read committed'` };

export interface Query extends Step {
  /** What a session of its own prepares it as. */
  name?: string;
}

/** One connection, and the process that serves it. */
export class Session extends pg.Client {
  /** What the server, or a pooler in its place, gave as its process id at the login. */
  declare readonly processID: number | null;
  /** The default is not sent at the login: PgBouncer would pass it on to clients that have none. */
  readonly #applicationName: string;
  #shared = true;
  /** Where the session is shared, this goes before each statement. */
  #prelude: string;
  #whenEnded: (() => void) | undefined;

  constructor(server: Server, overrides: pg.ClientConfig = {}) {
    const config = { ...clientDefaults, ...server.config(), ...overrides };
    super(config);
    this.#applicationName = config.application_name || 'belfry';
    this.#prelude = settingsFor('transaction', this.#applicationName);
    if (server.requiresChannelBinding) this.#insistOnChannelBinding();
  }

  /**
   * Whether each transaction may be served by another process, which other clients use too. Nothing
   * may then be left in the session, or expected of it.
   */
  get shared(): boolean {
    return this.#shared;
  }

  /**
   * Readies a new connection. A pooler has to answer the login before it has chosen a server process,
   * so the id that it gives is its own. To take a session for shared is never wrong, only slower.
   */
  async prepare(): Promise<void> {
    const { rows } = await this.query<{ pid: number; readOnly: boolean }>(
      `select pg_backend_pid() as pid, ${isReadOnly}`,
    );
    refuseStandby(rows);
    this.#shared = rows[0]?.pid !== this.processID;
    if (!this.#shared) await this.query(settingsFor('session', this.#applicationName));
  }

  /**
   * Takes a lock with a random key, by which the session can be found from another; if it is shared,
   * in each transaction. A process id would not do: it may be somebody else's by then.
   */
  async mark(ended: (key: string) => void): Promise<void> {
    const key = String(randomBytes(8).readBigUInt64BE() >> 1n);
    this.#whenEnded = (): void => ended(key);
    if (this.#shared) this.#prelude += `, pg_advisory_xact_lock(${key})`;
    else await this.query('select pg_advisory_lock($1)', [key]);
  }

  /** Runs one statement as its own transaction, with Belfry's settings, in one round trip. */
  async run<Row extends object>(query: Query): Promise<Row[]> {
    if (!this.#shared) return (await this.query<Row>(query)).rows;
    const [, prelude, result] = await pipelined(this, [
      readCommitted,
      { text: this.#prelude },
      query,
    ]);
    if (!prelude || !result) throw new TypeError('A statement has no result');
    // A pooler can be turned to a standby between any two statements.
    refuseStandby(prelude.rows as { readOnly: boolean }[]);
    return result.rows as Row[];
  }

  /** Opens a transaction of several statements, which has Belfry's settings but no time limit. */
  async begin(mode: 'read committed' | 'repeatable read read only'): Promise<void> {
    await this.query(`
      begin isolation level ${mode}; ${this.#prelude}; set local statement_timeout = 0`);
  }

  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    this.#whenEnded?.();
    this.#whenEnded = undefined;
    return callback ? super.end(callback) : super.end();
  }

  /** The library binds if the server offers to, and otherwise sends the password all the same. */
  #insistOnChannelBinding(): void {
    const { connection } = this;
    let proven = false;
    const refuse = (): void => {
      connection.stream.destroy();
      connection.emit('error', new Error('channel_binding=require needs TLS and SCRAM'));
    };
    connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      const offered = mechanisms.includes('SCRAM-SHA-256-PLUS');
      if (!offered || !(connection.stream instanceof TLSSocket)) refuse();
    });
    connection.on('authenticationSASLFinal', () => (proven = true));
    connection
      .on('authenticationCleartextPassword', refuse)
      .on('authenticationMD5Password', refuse);
    connection.on('authenticationOk', () => proven || refuse());
  }
}

/** A standby may not know a subscription yet, and calling one unknown makes its sender delete it. */
function refuseStandby(rows: { readOnly: boolean }[]): void {
  if (rows[0]?.readOnly) throw new Error('it is read-only (a standby?)');
}

/** Opens a connection of its own to the first server that is a primary. */
export async function connectToPrimary(
  servers: readonly Server[],
  overrides: pg.ClientConfig = {},
): Promise<{ client: Session; server: Server }> {
  const failures: string[] = [];
  for (const server of servers) {
    const client = new Session(server, overrides);
    // Without a listener this event ends the process. The next query reports the broken socket.
    client.on('error', () => void client.end());
    try {
      await client.connect();
      await client.prepare();
      return { client, server };
    } catch (error) {
      void client.end();
      failures.push(`${server.address}: ${reasonWithTlsRemedy(error)}`);
    }
  }
  throw new Error(`Cannot use PostgreSQL at ${failures.join('; ')}`);
}
