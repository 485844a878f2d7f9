import { asProblem } from '@belfry/protocol';
import type { WebSocket } from 'ws';
import * as z from 'zod';
import type { PageFrame, TrialFrame } from './wire.ts';

const pageFrame: z.ZodType<PageFrame> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('subscribe'), token: z.string() }),
  z.object({ type: z.literal('acknowledge'), id: z.string() }),
]);

const longestPingSeconds = 15;
const maxBufferedBytes = 256 * 1024;
const framesAtOnce = 32;
/** A page that does not answer the closing handshake is cut off after this long. */
const lingerMs = 1_000;

/** The WebSocket of one page, which subscribes once and then only acknowledges. */
export class PageSocket {
  /** Resolves when the page has gone, or has been told to. */
  readonly ended: Promise<void>;
  onAcknowledge: ((id: string) => void) | undefined;
  /** A frame has left the buffer, so there may be room again. */
  onWritten: (() => void) | undefined;
  readonly #socket: WebSocket;
  #onSubscribe: ((token: string) => void) | undefined;
  #markEnded: (() => void) | undefined;

  /** What `onSubscribe` throws is shown to the page. */
  constructor(socket: WebSocket, pingSeconds: number, onSubscribe: (token: string) => void) {
    this.#socket = socket;
    this.#onSubscribe = onSubscribe;
    this.ended = new Promise((resolve) => (this.#markEnded = resolve));

    // A laptop that sleeps, or a tunnel that breaks, closes nothing.
    let answered = true;
    const probe = (): void => {
      if (this.#onSubscribe) return this.end('The page did not subscribe in time.');
      if (!answered) return socket.terminate();
      answered = false;
      socket.ping();
    };
    const timer = setInterval(probe, Math.min(pingSeconds, longestPingSeconds) * 1000);
    void this.ended.then(() => clearInterval(timer));
    socket.on('pong', () => (answered = true));
    socket.on('message', (data: Buffer) => this.#receive(data.toString()));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => this.#markEnded?.());
  }

  get open(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  room(): number {
    return this.open && this.#socket.bufferedAmount < maxBufferedBytes ? framesAtOnce : 0;
  }

  send(frame: TrialFrame): void {
    if (this.open) this.#socket.send(JSON.stringify(frame), () => this.onWritten?.());
  }

  end(detail: string): void {
    this.send({ type: 'ended', detail });
    this.#socket.close(1000);
    setTimeout(() => this.#socket.terminate(), lingerMs).unref();
    this.#markEnded?.();
  }

  #receive(text: string): void {
    if (!this.open) return;
    const frame = parseFrame(text);
    const subscribe = this.#onSubscribe;
    this.#onSubscribe = undefined;
    try {
      if (frame?.type === 'subscribe' && subscribe) subscribe(frame.token);
      else if (frame?.type === 'acknowledge' && this.onAcknowledge) this.onAcknowledge(frame.id);
      else this.end('The page must subscribe once, and then only acknowledge.');
    } catch (error) {
      this.end(asProblem(error).message);
    }
  }
}

function parseFrame(text: string): PageFrame | undefined {
  try {
    return pageFrame.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
