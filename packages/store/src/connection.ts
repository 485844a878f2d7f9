import pg from 'pg';
import { parseIntoClientConfig } from 'pg-connection-string';

/** One server of a database URL. */
export interface Server {
  /** Host and port, for messages; never the password. */
  address: string;
  config: pg.ClientConfig;
}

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

const clientDefaults: pg.ClientConfig = {
  application_name: 'belfry',
  connectionTimeoutMillis: 3_000,
  keepAlive: true,
  types: {
    getTypeParser: ((oid: TypeId, format?: 'text') =>
      parsers.get(oid) ?? (getTypeParser(oid, format) as unknown)) as typeof getTypeParser,
  },
};

/** Reads a URL that may list several hosts, as libpq's do: `postgres://user@a:5432,b:5432/db`. */
export function serversOf(url: string): Server[] {
  const [, before = '', hosts = '', after = ''] =
    /^([^:]+:\/\/(?:[^/?]*@)?)([^/?]*)(.*)$/s.exec(url) ?? [];
  return hosts.split(',').map((host) => {
    const config = { ...clientDefaults, ...parseIntoClientConfig(before + host + after) };
    return { address: `${config.host || 'localhost'}:${config.port || 5432}`, config };
  });
}

/**
 * Readies a new connection, and refuses a standby: it may not know a subscription yet, and calling
 * one unknown makes its sender delete it.
 *
 * Every statement looks rows up by key in tables that swing between empty and large, so the
 * planner is kept from choosing scans that only suit the size of the moment. Bitmap scans are off
 * because only plain index scans mark dead entries for the next one to skip.
 */
async function prepareSession(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ readOnly: boolean }>(`
    select current_setting('transaction_read_only') = 'on' as "readOnly",
      set_config('synchronous_commit',
        case current_setting('synchronous_commit') when 'remote_apply' then 'remote_apply'
        else 'on' end, false),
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

/** Longer than statement_timeout: it is for a server that has stopped answering. */
const silenceMs = 7_000;

/**
 * A pool that ends a connection on which a statement goes unanswered. The library's `query_timeout`
 * would do so with a closure that V8 puts straight into its old generation. That keeps each
 * statement's rows alive through the quick collections, and so doubles their pauses.
 */
export function poolOf(server: Server, size: number): pg.Pool {
  const timers = new WeakMap<pg.ClientBase, NodeJS.Timeout>();
  const watch = (client: pg.ClientBase): void => {
    clearTimeout(timers.get(client));
    // The types of `onConnect` leave out that it is given a whole client.
    if (!(client instanceof pg.Client)) throw new TypeError('The pool gave no client');
    timers.set(client, setTimeout(() => void client.end(), silenceMs).unref());
  };
  return new pg.Pool({
    ...server.config,
    max: size,
    idleTimeoutMillis: 60_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it
    onConnect(client): Promise<void> {
      watch(client);
      return prepareSession(client);
    },
  })
    .on('acquire', watch)
    .on('release', (_, client) => clearTimeout(timers.get(client)));
}

/** Opens a connection of its own to the first server that is a primary. */
export async function connectToPrimary(
  servers: readonly Server[],
  overrides: pg.ClientConfig = {},
): Promise<{ client: pg.Client; server: Server }> {
  const failures: string[] = [];
  for (const server of servers) {
    const client = new pg.Client({ ...server.config, ...overrides });
    // Without a listener this event ends the process. The next query reports the broken socket.
    client.on('error', () => void client.end());
    try {
      await client.connect();
      await prepareSession(client);
      return { client, server };
    } catch (error) {
      void client.end();
      failures.push(`${server.address}: ${reasonOf(error)}`);
    }
  }
  throw new Error(`Cannot use PostgreSQL at ${failures.join('; ')}`);
}

function reasonOf(error: unknown): string {
  // A name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
