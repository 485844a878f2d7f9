import type { Bus, Listener } from './bus.ts';
import { Listeners } from './listeners.ts';
import type { Notice } from './notice.ts';

/** The bus of a process that runs every service. It has no outages. */
export class LocalBus implements Bus {
  readonly up = true;
  readonly whole = true;
  readonly #listeners = new Listeners();

  publish(subject: string, notice: Notice): boolean {
    this.tell(subject, notice);
    return true;
  }

  routes(): boolean {
    return true;
  }

  subscribe(subject: string, listener: Listener): () => void {
    this.#listeners.add(subject, listener);
    return () => this.#listeners.delete(subject, listener);
  }

  tell(subject: string, notice: Notice): void {
    this.#listeners.tell(subject, notice);
  }

  isHeardHere(subject: string): boolean {
    return this.#listeners.hear(subject);
  }

  flush(): Promise<boolean> {
    return Promise.resolve(true);
  }

  onResumed(): void {
    // There is no outage to resume from.
  }

  noteSplit(): void {
    // There is no other node to be split from.
  }

  close(): Promise<void> {
    this.#listeners.clear();
    return Promise.resolve();
  }
}
