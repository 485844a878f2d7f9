import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';

interface Connection {
  session: ServerHttp2Session;
  maxStreams: number;
  openRequests: number;
}

/** Node and nghttp2 refuse more than 200 promised streams; this stays under. */
const maxOpenPushes = 180;
/** Node allows ten, and one is for finding a dead connection. */
const maxPings = 8;
/** A client's limit up to which pushes that it has yet to read could fill it. */
const tightStreamLimit = 1_000;
const maxOpenBytes = 1024 * 1024;

/** The pushed streams of one connection, which all its monitors share. */
export class PushWindow {
  readonly #connection: Connection;
  /** Replaced, never changed. Nearly always one, for which a Set would take four times the room. */
  #waiting: (() => void)[] = [];
  #open = 0;
  #openBytes = 0;
  /** Whether a monitor has been told that there is no room. */
  #wanted = false;
  #waking = false;
  #nextPing: Promise<boolean> | undefined;
  /** The latest, of which some may still be unanswered. */
  readonly #pings: Promise<boolean>[] = [];

  constructor(connection: Connection) {
    this.#connection = connection;
    // The client may change its limit, turn push off, or go away.
    const wake = (): void => this.#wake();
    connection.session.on('remoteSettings', wake).on('goaway', wake);
  }

  room(): number {
    const { session, maxStreams, openRequests } = this.#connection;
    const clientLimit = streamLimitOf(session);
    // Node, at either end, counts requests and pushes together against the limit that it gave, and
    // resets what is over. So pushes keep to half of the lower limit, and yield to acknowledgements.
    const share = Math.floor(Math.min(maxStreams, clientLimit) / 2) - openRequests;
    const limit = Math.min(maxOpenPushes, clientLimit, Math.max(1, share));
    const room = this.#openBytes < maxOpenBytes ? Math.max(0, limit - this.#open) : 0;
    if (room === 0) this.#wanted = true;
    return room;
  }

  /** `callback` is called when there may be room again, or the client's settings have changed. */
  watch(callback: () => void): void {
    this.#waiting = this.#waiting.concat(callback);
  }

  unwatch(callback: () => void): void {
    this.#waiting = this.#waiting.filter((other) => other !== callback);
  }

  /** Promises a stream, which takes room until it closes. Calls back with none if that fails. */
  push(
    parent: ServerHttp2Stream,
    headers: Record<string, string>,
    bytes: number,
    promised: (stream: ServerHttp2Stream | undefined) => void,
  ): void {
    this.#open++;
    this.#openBytes += bytes;
    const release = (): void => {
      this.#open--;
      this.#openBytes -= bytes;
      if (this.#wanted) this.#wake();
    };
    parent.pushStream(headers, (error, stream) => {
      if (error) {
        // The connection has run out of stream ids; a new one starts afresh.
        if ('code' in error && error.code === 'ERR_HTTP2_OUT_OF_STREAMS') parent.session?.close();
        this.#wanted = true;
        release();
      } else if (stream.destroyed) {
        release();
      } else {
        stream.on('error', refused).once('close', () => this.#whenClientIsDone(release));
      }
      promised(error || stream.destroyed || stream.closed ? undefined : stream);
    });
  }

  requestClosed(): void {
    if (this.#wanted) this.#wake();
  }

  /** Resolves true when the client has answered a PING sent after everything written so far. */
  roundTrip(): Promise<boolean> {
    if (!this.#nextPing) {
      this.#nextPing = this.#ping(
        this.#pings.length === maxPings ? this.#pings.shift() : undefined,
      );
      this.#pings.push(this.#nextPing);
    }
    return this.#nextPing;
  }

  /**
   * A stream closes here when its last byte is written, but takes up a place at the client until it
   * has been read. A push refused for that reason would go unseen, so a tight limit waits for it.
   */
  #whenClientIsDone(release: () => void): void {
    if (streamLimitOf(this.#connection.session) > tightStreamLimit) release();
    else void this.roundTrip().then(release);
  }

  /** The turn of the event loop keeps the PING from overtaking queued frames. */
  async #ping(previous: Promise<unknown> | undefined): Promise<boolean> {
    const { session } = this.#connection;
    await previous;
    await new Promise(setImmediate);
    this.#nextPing = undefined;
    await new Promise(setImmediate);
    // After a GOAWAY a client may still answer, and yet drop what it was promised.
    if (session.closed || session.destroyed) return false;
    return new Promise((resolve) => session.ping((error) => resolve(!error)));
  }

  /** Streams close in bursts; waking once after the burst lets one read fill the whole window. */
  #wake(): void {
    if (this.#waking) return;
    this.#waking = true;
    setImmediate(() => {
      this.#waking = this.#wanted = false;
      for (const callback of this.#waiting) callback();
      // The monitor that went first goes last next time.
      this.#waiting = this.#waiting.slice(1).concat(this.#waiting.slice(0, 1));
    });
  }
}

function streamLimitOf(session: ServerHttp2Session): number {
  return session.remoteSettings.maxConcurrentStreams ?? Infinity;
}

function refused(): void {
  // A client may reset a pushed stream. What it carried is still stored, and is sent again.
}
