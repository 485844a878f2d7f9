import { unescape } from 'node:querystring';
import { createSecureContext, type SecureContext } from 'node:tls';
import { NoAnswer, type ConnectionRules, type Post, type Reply } from './exchange.ts';
import { Guard } from './guard.ts';
import { IdleConnections, type IdleSeconds } from './idle-connections.ts';
import { Lookups } from './lookups.ts';
import { Pool } from './pool.ts';

interface HttpClientOptions {
  /** Those of `--outbound-allow`. */
  allowedHosts?: readonly string[];
  timeoutSeconds: number;
  /** The only CAs to trust. */
  ca?: string;
  idleSeconds?: IdleSeconds;
  /** For a server that speaks only HTTP/2, and has rules for each connection. */
  newRules?: () => ConnectionRules;
}

/** Many servers close an idle HTTP/1.1 connection after 5 seconds, and say nothing beforehand. */
const usualIdleSeconds = { http1: 4, http2: 300 };

/**
 * Posts over kept connections, with HTTP/2 where the server offers it. Each origin has a pool of
 * its own. No redirect is followed.
 */
export class HttpClient {
  readonly guard: Guard;
  readonly #options: HttpClientOptions;
  readonly #timeoutMs: number;
  readonly #lookups: Lookups;
  readonly #idle: IdleConnections;
  readonly #pools = new Map<string, Pool>();
  #secureContext: SecureContext | undefined;
  #closed: Error | undefined;

  constructor(options: HttpClientOptions) {
    this.#options = options;
    this.guard = new Guard(options.allowedHosts ?? []);
    this.#timeoutMs = Math.ceil(options.timeoutSeconds * 1000);
    this.#lookups = new Lookups(this.#timeoutMs);
    this.#idle = new IdleConnections(options.idleSeconds ?? usualIdleSeconds);
  }

  /** Rejects with a Problem if the URL is out of bounds, and with NoAnswer if nothing answered. */
  async post(post: Post): Promise<Reply> {
    const { url, trusted = false } = post;
    if (this.#closed) throw new NoAnswer(this.#closed, true);
    if (!trusted) this.guard.checkWithoutName(url, 'The URL');
    return this.#poolOf(url, !trusted && !this.guard.allows(url)).send(withLogin(post));
  }

  /** Ends the requests that are under way. */
  close(): void {
    this.#closed = new Error('The sender is closing');
    for (const pool of this.#pools.values()) pool.close(this.#closed);
  }

  #poolOf(url: URL, isJudged: boolean): Pool {
    // A client's URL must never find a connection that was not judged.
    const key = isJudged ? url.origin : `any address of ${url.origin}`;
    const known = this.#pools.get(key);
    if (known) return known;
    const { ca, newRules } = this.#options;
    const pool: Pool = new Pool({
      url: new URL(url.origin),
      lookup: isJudged ? this.#lookups.publicOnly : undefined,
      secureContext: (this.#secureContext ??= createSecureContext({ ca })),
      timeoutMs: this.#timeoutMs,
      http2Only: newRules !== undefined,
      idle: this.#idle,
      newRules,
      onEmpty: (): void => void (this.#pools.get(key) === pool && this.#pools.delete(key)),
    });
    this.#pools.set(key, pool);
    return pool;
  }
}

/** A login in the URL becomes Basic credentials, unless the request has its own. */
function withLogin(post: Post): Post {
  const authorization = basicLoginOf(post.url);
  return authorization ? { ...post, headers: { authorization, ...post.headers } } : post;
}

export function basicLoginOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}`;
}
