import * as http from 'node:http';
import type { Socket } from 'node:net';
import { Connection, type Abandon } from './connection.ts';
import { ReplyBody, type Ending, type Post } from './exchange.ts';

/** One request at a time. The runtime's agent speaks the protocol, on a socket that is ours. */
export class Http1Connection extends Connection {
  readonly protocol = 'http1';
  readonly #socket: Socket;
  readonly #agent = new http.Agent({ keepAlive: true, maxSockets: 1 });

  constructor(socket: Socket, onChange: (connection: Connection) => void) {
    super(onChange);
    this.#socket = socket;
    this.#agent.createConnection = (): Socket => socket;
    // A request that is under way hears of these itself, and may still have a reply to give.
    const closed = (): void => this.retire(new Error('The connection was closed'));
    socket.on('error', closed).on('end', closed).on('close', closed);
  }

  get limit(): number {
    return 1;
  }

  send(post: Post, done: (ending: Ending) => void): Abandon {
    const { url, headers, body } = post;
    const request = http.request({
      agent: this.#agent,
      method: 'POST',
      path: url.pathname + url.search,
      headers: { host: url.host, ...headers, 'content-length': Buffer.byteLength(body) },
    });
    const content = new ReplyBody(post);
    let response: http.IncomingMessage | undefined;
    const finish = (error?: Error): void => {
      if (!this.requests.delete(finish)) return;
      const isWhole = !error && response?.complete === true;
      const failure = error ?? new Error('Closed without an answer');
      if (!isWhole || !this.#socket.writable) this.ended ??= failure;
      if (response) {
        // The status stands whatever becomes of the body.
        const { statusCode: status = 0, headers } = response;
        this.answeredAt = performance.now();
        done({ reply: { status, headers, body: isWhole ? content.bytes : Buffer.alloc(0) } });
      } else done({ error: failure, untouched: false });
      this.changed();
    };
    this.requests.add(finish);
    request.on('response', (given) => {
      response = given.on('error', finish).on('data', (chunk: Buffer) => {
        if (!content.add(chunk)) finish(new Error('The answer is too large'));
      });
    });
    request.on('error', finish);
    request.on('close', () => finish()).end(body);
    return finish;
  }

  protected release(): void {
    this.#agent.destroy();
    this.#socket.destroy();
  }
}
