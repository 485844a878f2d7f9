import * as http2 from 'node:http2';
import type { Socket } from 'node:net';
import { Connection, type Abandon } from './connection.ts';
import { ReplyBody, type ConnectionRules, type Ending, type Post, type Reply } from './exchange.ts';
import { wordsIn } from './words.ts';

interface Http2Options {
  origin: string;
  /** For the server's first frame. */
  timeoutMs: number;
  rules: ConnectionRules | undefined;
  /** Hears of a reply that all waiting requests would get too. */
  onSame: (reply: Reply) => void;
  onChange: (connection: Connection) => void;
}

const maxStreams = 1_000;
/** Finds a connection that a firewall has dropped before a message has to. */
const pingMs = 60_000;
const { NGHTTP2_CANCEL, NGHTTP2_REFUSED_STREAM } = http2.constants;

/** As many requests at once as the server allows. */
export class Http2Connection extends Connection {
  readonly protocol = 'http2';
  readonly #options: Http2Options;
  readonly #session: http2.ClientHttp2Session;
  readonly #socket: Socket;
  #timer: NodeJS.Timeout;
  #advertised = 0;
  #lastStreamId = Infinity;

  constructor(socket: Socket, options: Http2Options) {
    super(options.onChange);
    this.#options = options;
    this.#socket = socket;
    const late = (): void => this.destroy(new Error('No connection in time'));
    this.#timer = setTimeout(late, options.timeoutMs);
    this.#session = http2
      .connect(options.origin, {
        createConnection: () => socket,
        maxSessionMemory: 32,
        settings: { enablePush: false },
      })
      .once('remoteSettings', () => this.#keepAlive())
      .on('remoteSettings', ({ maxConcurrentStreams = maxStreams }: http2.Settings) => {
        this.#advertised = Math.min(maxConcurrentStreams, maxStreams);
        this.changed();
      })
      .on('goaway', (_code: number, lastStreamId: number, data?: Buffer) => {
        this.#lastStreamId = lastStreamId;
        this.retire(new Error(`GOAWAY ${(data && wordsIn(data)) ?? 'with no reason'}`));
      })
      .on('error', (error: Error) => this.destroy(error))
      .on('close', () => this.destroy(new Error('The connection was closed')));
  }

  get limit(): number {
    return Math.min(this.#advertised, this.#options.rules?.streams ?? Infinity);
  }

  send(post: Post, done: (ending: Ending) => void): Abandon {
    const { url, headers, body } = post;
    const added = this.#options.rules?.headers();
    let stream: http2.ClientHttp2Stream;
    try {
      stream = this.#session.request({
        ':method': 'POST',
        ':path': url.pathname + url.search,
        ...headers,
        ...added,
        'content-length': Buffer.byteLength(body),
      });
    } catch (error) {
      if (error instanceof TypeError) throw error;
      // The session has closed and not yet said so, or has used up its stream ids.
      done({ error: error as Error, untouched: true });
      this.retire(error as Error);
      return () => undefined;
    }
    const content = new ReplyBody(post);
    let head: (http2.IncomingHttpHeaders & http2.IncomingHttpStatusHeader) | undefined;
    const finish = (error?: Error): void => {
      if (!this.requests.delete(finish)) return;
      const untouched =
        stream.rstCode === NGHTTP2_REFUSED_STREAM || (stream.id ?? 0) > this.#lastStreamId;
      if (!stream.closed) stream.close(NGHTTP2_CANCEL);
      if (head) {
        // The status stands whatever becomes of the body.
        const reply = {
          status: Number(head[':status']),
          headers: head,
          body: content.bytes,
          added,
        };
        this.answeredAt = performance.now();
        const verdict = this.#options.rules?.heard(reply);
        if (verdict?.spent) this.ended ??= new Error('The connection is spent');
        done({ reply });
        if (verdict?.same) this.#options.onSame(reply);
      } else {
        done({ error: error ?? this.ended ?? new Error('Closed without an answer'), untouched });
      }
      this.changed();
    };
    this.requests.add(finish);
    stream
      .on('response', (given) => (head = given))
      .on('data', (chunk: Buffer) => {
        if (!content.add(chunk)) finish();
      })
      .on('error', finish)
      .on('close', () => finish())
      .end(body);
    return finish;
  }

  protected release(): void {
    clearTimeout(this.#timer);
    // Not from within one of the session's own events.
    setImmediate(() => {
      this.#session.destroy();
      // The session would wait for the other side to read its farewell.
      setImmediate(() => this.#socket.destroy());
    });
  }

  #keepAlive(): void {
    clearTimeout(this.#timer);
    if (this.ended) return;
    let isAwaited = false;
    this.#timer = setInterval(() => {
      if (isAwaited) return this.destroy(new Error('No answer to a ping'));
      if (this.#advertised === 0) this.retire(new Error('No stream is allowed'));
      isAwaited = true;
      if (!this.#session.destroyed) this.#session.ping((error) => (isAwaited = error !== null));
    }, pingMs).unref();
  }
}
