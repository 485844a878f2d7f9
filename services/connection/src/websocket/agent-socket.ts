import type { Duplex } from 'node:stream';
import type { Pass } from '@belfry/delivery';
import { afterBatch } from '@belfry/listener';
import type { Client, MoveCause, Probed, Protocol, Reader } from '@belfry/listener';
import { asProblem, Closing, closingOf, type Message, type Problem } from '@belfry/protocol';
import {
  noteDisconnect,
  notReading,
  pingUnanswered,
  type ServiceContext,
} from '@belfry/shared-routes';
import { WebSocket } from 'ws';
import { Conversation, type Wire } from './conversation.ts';
import type { Dialect, Frame } from './dialect.ts';
import { FloodGuard } from './flood-guard.ts';

interface Arrival {
  socket: WebSocket;
  /** What `socket` writes to. Its back-pressure is the window. */
  transport: Duplex;
  address: string;
  pass: Pass;
}

const messagesAtOnce = 128;
/** Deliveries stop long before this; only answers to a client that never reads can reach it. */
const maxUnreadBytes = 4 * 1024 * 1024;
const maxQueuedFrames = 12_000;
/** A Firefox with no subscriptions never registers either, but it stays. */
const briefStayMs = 10_000;

/** Ties a WebSocket to a conversation, and guards it against floods, silence and stalls. */
export class AgentSocket<F extends Frame> implements Wire, Client, Probed, Reader {
  readonly context: ServiceContext;
  readonly address: string;
  readonly pass: Pass;
  readonly #socket: WebSocket;
  readonly #transport: Duplex;
  readonly #dialect: Dialect<F>;
  readonly #conversation: Conversation<F>;
  readonly #guard = new FloodGuard();
  #helloTimer: NodeJS.Timeout | undefined;
  /** Until then, leaving without a stored uaid makes the connection waste. */
  #briefUntil = Math.ceil(performance.now() + briefStayMs);
  #heard = true;
  #faulty = false;

  constructor(context: ServiceContext, dialect: Dialect<F>, arrival: Arrival) {
    this.context = context;
    this.address = arrival.address;
    this.pass = arrival.pass;
    this.#socket = arrival.socket;
    this.#transport = arrival.transport;
    this.#dialect = dialect;
    this.#conversation = new Conversation(dialect, this);
  }

  get protocol(): Protocol {
    return this.#dialect.protocol;
  }

  get connection(): object {
    return this;
  }

  get open(): boolean {
    return this.#socket.readyState === WebSocket.OPEN;
  }

  start(): void {
    const { clients, settings } = this.context;
    clients.add(this);
    clients.pings.add(this);
    const late = (): void => this.#reject(new Closing('hello_timeout'));
    this.#helloTimer = setTimeout(late, settings.requestTimeout * 1000);

    this.#socket.on('message', (data: Buffer, isBinary) => this.#receive(data, isBinary));
    this.#socket.on('ping', (data) => {
      if (this.#admit('ping', 0) && this.#canWrite()) this.#socket.pong(data);
    });
    this.#socket.on('pong', () => this.#admit('pong', 0));
    // After an error the library has begun to close the socket, with the code for it.
    this.#socket.on('error', () => this.#release('The client broke the WebSocket protocol'));
    this.#socket.on('close', (code) => {
      this.context.listener.fairness.unread.forget(this);
      this.#release(causeOf(code));
    });
    this.#transport.on('drain', () => this.caughtUp());
  }

  room(): number {
    if (!this.open || this.#transport.writableNeedDrain) return 0;
    return Math.min(messagesAtOnce, this.context.listener.fairness.unread.roomOf(this));
  }

  send(messages: Message[]): void {
    this.#guard.notified(messages.length);
    const frames = this.#conversation.session?.notify(messages).map(textFrame) ?? [];
    if (!this.#canWrite()) return;
    const text = frames.join('');
    // One message on a socket that has nothing unread is the usual case, and is not worth counting.
    const isBehind = frames.length > 1 || this.#transport.writableLength > 0;
    const taken = isBehind
      ? this.context.listener.fairness.unread.add(this, text.length)
      : undefined;
    this.#transport.cork();
    this.#transport.write(text, 'latin1', taken);
    afterBatch(() => this.#transport.uncork());
  }

  caughtUp(): void {
    this.#conversation.session?.agent.resume();
  }

  drop(): void {
    this.#terminate(notReading);
  }

  lost(count: number): void {
    const { session } = this.#conversation;
    session?.agent.lost(count, session.startsOver);
  }

  end(problem?: Problem): void {
    this.#close(problem ? closingOf(problem) : new Closing('unavailable'));
  }

  write(text: string): void {
    if (this.#canWrite()) this.#socket.send(text);
  }

  inTurn<Result>(work: () => Result | Promise<Result>, cost?: number): Promise<Result> {
    return this.context.listener.fairness.inTurn(this.address, work, cost);
  }

  unexpected(acknowledgements: number): number {
    return this.#guard.unexpected(acknowledgements);
  }

  fail(error: unknown): void {
    if (error instanceof Closing) return this.#close(error);
    const problem = asProblem(error);
    const agent = this.#conversation.session?.agent ?? this.context.listener;
    agent.refused(problem);
    // Those who are sent away by an outage have wasted nothing.
    if (problem.status >= 500) this.#briefUntil = 0;
    this.end(problem);
  }

  moveOff(cause: MoveCause): void {
    // It has only done as it was asked.
    this.#briefUntil = 0;
    this.#close(new Closing(cause));
  }

  /** A peer that is gone cannot take part in a closing handshake. */
  probe(): void {
    if (!this.#heard) return this.#terminate(pingUnanswered);
    this.#heard = false;
    this.#socket.ping();
  }

  #canWrite(): boolean {
    if (this.#socket.bufferedAmount > maxUnreadBytes) this.drop();
    return this.open;
  }

  #receive(data: Buffer, isBinary: boolean): void {
    if (this.#faulty) return;
    clearTimeout(this.#helloTimer);
    this.#helloTimer = undefined;
    try {
      if (isBinary) throw new Closing('binary_frame');
      const frame = this.#dialect.parse(data.toString());
      if (this.#admit(frame.messageType, data.length)) this.#conversation.take(frame);
    } catch (error) {
      if (error instanceof Closing) this.#reject(error);
      else this.fail(error);
    }
  }

  #admit(messageType: string, bytes: number): boolean {
    this.#heard = true;
    const queueFull = this.#conversation.queued >= maxQueuedFrames;
    if (this.#guard.allows(messageType, bytes) && !queueFull) return true;
    this.#faulty = true;
    this.#close(new Closing('flood'));
    return false;
  }

  /** Ignores all further frames, and closes once those before the fault have been answered. */
  #reject(closing: Closing): void {
    this.#faulty = true;
    this.#conversation.take(closing);
  }

  #close(closing: Closing): void {
    if (this.open) this.#socket.close(closing.code, closing.message);
    this.#release(closing.message);
  }

  #terminate(cause: string): void {
    this.#socket.terminate();
    this.#release(cause);
  }

  /** Only the first cause counts: a socket that we close reports its own end later. */
  #release(cause: string): void {
    clearTimeout(this.#helloTimer);
    this.context.audience.delete(this);
    const agent = this.#conversation.session?.agent;
    if (this.context.clients.delete(this)) {
      noteDisconnect(this.context, this.protocol, agent?.target ?? {}, cause);
    }
    this.context.clients.pings.delete(this);
    agent?.stopListening();
    if (!agent?.stored && performance.now() < this.#briefUntil) {
      this.context.listener.fairness.wastedConnection(this.address);
    }
    this.#briefUntil = 0;
  }
}

/** The library reports 1006 if no closing frame came, and 1005 for one without a code. */
function causeOf(code: number): string {
  if (code === 1006) return 'The connection was cut, by the network, a proxy or the client';
  return code === 1005 ? 'The client closed it' : `The client closed it with code ${code}`;
}

/**
 * A text frame (RFC 6455 section 5.2), one character for each byte. The library writes header and
 * payload apart, which under TLS costs a twentieth of all the work for a message.
 */
function textFrame(text: string): string {
  const size = Buffer.byteLength(text);
  const bytes = size === text.length ? text : Buffer.from(text).toString('latin1');
  if (size < 126) return String.fromCharCode(0x81, size) + bytes;
  if (size < 65_536) return String.fromCharCode(0x81, 126, size >> 8, size & 0xff) + bytes;
  return (
    String.fromCharCode(0x81, 127, 0, 0, 0, 0, 0, size >> 16, (size >> 8) & 0xff, size & 0xff) +
    bytes
  );
}
