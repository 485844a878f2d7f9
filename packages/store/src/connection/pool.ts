import pg from 'pg';
import { standbyAway } from './abandoned.ts';
import type { PrimaryWatch } from './primary-watch.ts';
import { connectWithinMs, Session } from './session.ts';

/**
 * Each kind of batch uses one connection at a time; the rest serve single statements. With the
 * watch's connection, and the one that takes its place after a break, a node has at most 11.
 */
const poolSize = 9;
/** Longer than statement_timeout: it is for a commit, or a server, that has stopped answering. */
const silenceMs = 7_000;

/** A session of the pool, which fails its statement if that goes unanswered or unreplicated. */
class PooledSession extends Session {
  /**
   * The library's `query_timeout` has a closure that V8 puts straight into its old generation. That
   * keeps each statement's rows alive through the quick collections, and so doubles their pauses.
   */
  #timer: NodeJS.Timeout | undefined;
  #retired = false;

  constructor(watch: PrimaryWatch) {
    super(watch.server);
    // A cancelled wait ends as a success, with a warning in the server's language.
    this.on('notice', ({ routine }) => {
      if (routine === 'SyncRepWaitForLSN') this.emit('error', new Error(standbyAway));
    });
  }

  taken(): void {
    clearTimeout(this.#timer);
    const giveUp = (): boolean => this.emit('error', new Error('it gave no answer within 7 s'));
    this.#timer = setTimeout(giveUp, silenceMs).unref();
  }

  returned(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    // The pool drops a client that is ending.
    if (this.#retired) void this.end();
  }

  /** Leaves the pool, after its statement if it has one. */
  retire(): void {
    this.#retired = true;
    if (!this.#timer) this.emit('error', new Error('its server was lost'));
  }
}

/** Connections to the primary. One that is closed keeps its place until the server has let it go. */
export function poolOf(watch: PrimaryWatch): pg.Pool {
  const { abandoned } = watch;
  const sessions = new Set<PooledSession>();
  // The pool's types do not know that it hands out what it was given to make.
  const own = (client: unknown): PooledSession => client as PooledSession;
  const pool = new pg.Pool({
    Client: PooledSession.bind(undefined, watch),
    max: poolSize,
    connectionTimeoutMillis: connectWithinMs,
    idleTimeoutMillis: 60_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it
    async onConnect(client): Promise<void> {
      own(client).taken();
      await own(client).prepare();
      await own(client).mark(abandoned.add);
    },
  })
    .on('connect', (client) => sessions.add(own(client)))
    .on('remove', (client) => sessions.delete(own(client)))
    .on('acquire', (client) => own(client).taken())
    .on('release', (_, client) => own(client).returned());

  watch.on('reconnected', () => {
    for (const session of sessions) session.retire();
    sessions.clear();
  });
  abandoned.on('changed', () => {
    const grows = pool.options.max < poolSize - abandoned.count;
    pool.options.max = poolSize - abandoned.count;
    // The pool looks at its queue only when a client comes back.
    if (grows && pool.waitingCount > 0) pool.connect((_error, _client, release) => release());
  });
  return pool;
}
