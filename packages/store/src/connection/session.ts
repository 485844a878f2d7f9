import { randomBytes } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import { reasonOf } from '@belfry/health';
import pg from 'pg';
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
  application_name: 'belfry',
  connectionTimeoutMillis: connectWithinMs,
  keepAlive: true,
  types: {
    getTypeParser: ((oid: TypeId, format?: 'text') =>
      parsers.get(oid) ?? (getTypeParser(oid, format) as unknown)) as typeof getTypeParser,
  },
};

/** One connection, and the process that serves it. */
export class Session extends pg.Client {
  #whenEnded: (() => void) | undefined;

  constructor(server: Server, overrides: pg.ClientConfig = {}) {
    super({ ...clientDefaults, ...server.config(), ...overrides });
    if (server.requiresChannelBinding) this.#insistOnChannelBinding();
  }

  /**
   * Readies a new connection, and refuses a standby: it may not know a subscription yet, and calling
   * one unknown makes its sender delete it.
   *
   * Every statement looks rows up by key in tables that swing between empty and large, so the
   * planner is kept from choosing scans that only suit the size of the moment. Bitmap scans are off
   * because only plain index scans mark dead entries for the next one to skip. Warnings are on
   * because one is all that tells of a commit that has not reached its standby.
   */
  async prepare(): Promise<void> {
    const { rows } = await this.query<{ readOnly: boolean }>(`
      select current_setting('transaction_read_only') = 'on' as "readOnly",
        set_config('synchronous_commit',
          case current_setting('synchronous_commit') when 'remote_apply' then 'remote_apply'
          else 'on' end, false),
        set_config('client_min_messages', 'warning', false),
        set_config('default_transaction_isolation', 'read committed', false),
        set_config('statement_timeout', '5s', false),
        set_config('datestyle', 'ISO', false),
        set_config('timezone', 'UTC', false),
        set_config('plan_cache_mode', 'force_generic_plan', false),
        set_config('enable_seqscan', 'off', false),
        set_config('enable_bitmapscan', 'off', false),
        set_config('jit', 'off', false)`);
    if (rows[0]?.readOnly) throw new Error('it is read-only (a standby?)');
  }

  /**
   * Takes a lock with a random key, by which the session can be found from another. A process id
   * would not do: behind a pooler, or after a failover, it may be somebody else's by then.
   */
  async mark(ended: (key: string) => void): Promise<void> {
    const key = String(randomBytes(8).readBigUInt64BE() >> 1n);
    this.#whenEnded = (): void => ended(key);
    await this.query('select pg_advisory_lock($1)', [key]);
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
      failures.push(`${server.address}: ${reasonOf(error)}`);
    }
  }
  throw new Error(`Cannot use PostgreSQL at ${failures.join('; ')}`);
}
