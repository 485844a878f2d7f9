import type { Protocol } from '@belfry/listener';
import type { Message } from '@belfry/protocol';
import type { Agent, Visitor } from './agent.ts';

export interface Frame {
  messageType: string;
}

export type Hello<F extends Frame> = Extract<F, { messageType: 'hello' }>;
export type AfterHello<F extends Frame> = Exclude<F, { messageType: 'hello' }>;

/** A visitor that can be sent a frame which answers nothing. */
export interface Peer extends Visitor {
  write(text: string): void;
}

/** A protocol before its handshake. Nothing in a dialect knows of sockets. */
export interface Dialect<F extends Frame> {
  protocol: Protocol;
  /** Throws a Closing for a frame that is not valid. */
  parse(text: string): F;
  greet(hello: Hello<F>, visitor: Visitor): Promise<Session<F>>;
}

/** A protocol after its handshake. */
export interface Session<F extends Frame> {
  readonly agent: Agent;
  /** Whether the client is known to subscribe again when it is given a new uaid. */
  readonly startsOver: boolean;
  /** The answer to the hello. */
  greeting(hello: Hello<F>, peer: Peer): object;
  /** Returns the answer, if the frame has one. The next frame waits for a promise. */
  handle(frame: AfterHello<F>, peer: Peer): object | undefined | Promise<object>;
  /** The frames that deliver these messages. */
  notify(messages: Message[]): string[];
}
