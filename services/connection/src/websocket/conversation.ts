import { Closing } from '@belfry/protocol';
import type { Visitor } from './agent.ts';
import type { AfterHello, Dialect, Frame, Hello, Session } from './dialect.ts';

/** What a conversation needs of its connection. */
export interface Wire extends Visitor {
  write(text: string): void;
  /** Does work for the database when the client's address has its turn. */
  inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result>;
  /** Closes the connection because of an error. */
  fail(error: unknown): void;
}

/**
 * Handles the frames of one connection in order: one hello, then the rest. Frames that arrived
 * before the connection closed are still handled, because Sunup registers and leaves at once.
 */
export class Conversation<F extends Frame> {
  readonly #dialect: Dialect<F>;
  readonly #wire: Wire;
  #session: Session<F> | undefined;
  /** Frames behind one that waits for the database; absent when none does. */
  #queue: (F | Closing)[] | undefined;
  #over = false;

  constructor(dialect: Dialect<F>, wire: Wire) {
    this.#dialect = dialect;
    this.#wire = wire;
  }

  get session(): Session<F> | undefined {
    return this.#session;
  }

  get queued(): number {
    return this.#queue?.length ?? 0;
  }

  /** Takes a frame, or in its place the fault that ends the conversation. */
  take(frame: F | Closing): void {
    if (this.#over) return;
    if (this.#queue) return void this.#queue.push(frame);
    const pending = this.#handle(frame);
    if (pending) void this.#workOff(pending);
  }

  async #workOff(first: Promise<void>): Promise<void> {
    const queue: (F | Closing)[] = (this.#queue = []);
    await first;
    for (let frame = queue.shift(); frame && !this.#over; frame = queue.shift()) {
      const pending = this.#handle(frame);
      if (pending) await pending;
    }
    this.#queue = undefined;
  }

  #handle(frame: F | Closing): Promise<void> | undefined {
    try {
      const answer = this.#answer(frame);
      if (!(answer instanceof Promise)) return void this.#reply(answer);
      return answer.then(
        (later: object | undefined) => this.#reply(later),
        (error: unknown) => this.#fail(error),
      );
    } catch (error) {
      return void this.#fail(error);
    }
  }

  #answer(frame: F | Closing): object | undefined | Promise<object | undefined> {
    if (frame instanceof Closing) throw frame;
    const isHello = frame.messageType === 'hello';
    const session = this.#session;
    if (session && isHello) throw new Closing('hello_repeated');
    if (isHello) return this.#wire.inTurn(() => this.#greet(frame as Hello<F>));
    if (!session) throw new Closing('hello_required');
    const request = frame as AfterHello<F>;
    // A `register` needs no turn: the rate of subscribing bounds it, and it may sleep for that.
    if (frame.messageType !== 'unregister') return session.handle(request);
    return this.#wire.inTurn(() => session.handle(request));
  }

  async #greet(hello: Hello<F>): Promise<object> {
    this.#session = await this.#dialect.greet(hello, this.#wire);
    this.#session.agent.listen();
    return this.#session.greeting();
  }

  #reply(answer: object | undefined): void {
    if (answer) this.#wire.write(JSON.stringify(answer));
  }

  #fail(error: unknown): void {
    this.#over = true;
    this.#wire.fail(error);
  }
}
