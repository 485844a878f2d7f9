import type { Notice } from './notice.ts';

export interface Listener {
  hear(notice: Notice): void;
}

/**
 * Carries notices to whoever is subscribed at that moment, at most once. Those of one publisher
 * arrive in order, across subjects; those of different publishers in any order. Nothing is kept.
 */
export interface Bus {
  /** False while notices of any kind are known to be lost. */
  readonly up: boolean;
  /** Whether this node's own server answers, has all its subscriptions and refuses no subject. */
  readonly whole: boolean;
  /** Returns false if the notice was dropped. True is no promise that it arrives. */
  publish(subject: string, notice: Notice): boolean;
  /** False if a notice on this subject, or with none any message, is known not to reach everyone. */
  routes(subject?: string): boolean;
  /** A subject may end in `.*`. Returns the way to unsubscribe. */
  subscribe(subject: string, listener: Listener): () => void;
  /** Hands a notice to the subscribers of this node alone. That works in any outage. */
  tell(subject: string, notice: Notice): void;
  /** Whether `tell` would reach anybody. */
  isHeardHere(subject: string): boolean;
  /**
   * Resolves true once this node's own server has taken or refused all earlier calls, or false
   * within 2 seconds. Other servers may hear of them much later.
   */
  flush(): Promise<boolean>;
  /** Registers a callback for each time that the bus becomes whole again. */
  onResumed(callback: () => void): void;
  /** Says whether some nodes cannot hear others, which no server reports. */
  noteSplit(split: boolean): void;
  close(): Promise<void>;
}
