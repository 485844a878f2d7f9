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

/** After the server has refused one more connection, this long passes before it is asked again. */
const growAgainAfterMs = 5_000;

export type SessionPool = pg.Pool & {
  /** Makes statements wait for the connections that are open. Returns false if there are none. */
  stopGrowing: () => boolean;
};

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
export function poolOf(watch: PrimaryWatch): SessionPool {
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

  let cap: { size: number; timer: NodeJS.Timeout } | undefined;
  function resize(): void {
    const size = Math.min(poolSize - abandoned.count, cap?.size ?? Infinity);
    const grows = pool.options.max < size;
    pool.options.max = size;
    // The pool looks at its queue only when a client comes back.
    if (grows && pool.waitingCount > 0) pool.connect((_error, _client, release) => release());
  }
  function stopGrowing(): boolean {
    if (sessions.size === 0) return false;
    clearTimeout(cap?.timer);
    const lift = (): void => {
      cap = undefined;
      resize();
    };
    cap = { size: sessions.size, timer: setTimeout(lift, growAgainAfterMs).unref() };
    resize();
    return true;
  }
  abandoned.on('changed', resize);
  return Object.assign(pool, { stopGrowing });
}
