import { runErrands, sendErrand } from '../kept/errands.ts';
import { warn, within } from '../kept/waiting.ts';
import { renew } from './renewal.ts';

type Registration = ServiceWorkerRegistration & { sync?: { register(tag: string): Promise<void> } };

/** A browser may keep the next push back until this one's event has ended. */
const eventWithinMs = 3_000;
/** These fall within the half minute for which an idle worker is usually left running. */
const retryAfterMs = [2_000, 6_000, 15_000];

/**
 * Tells Belfry what it has yet to hear. What fails is tried again soon, then by Background Sync
 * where there is that, and with each later push, click and `enable`.
 */
export class CatchingUp {
  static readonly syncTag = 'belfry';
  readonly #registration: Registration;
  #timer: number | undefined;

  constructor(registration: Registration) {
    this.#registration = registration;
  }

  /** A push that is not Belfry's has no `url`, and is only an occasion to catch up. */
  async report(url: string | undefined, event: 'delivered' | 'opened'): Promise<void> {
    // With no content type of its own, the request needs no preflight.
    const init = { method: 'POST', body: JSON.stringify({ event }) };
    const all = Promise.all([this.#attempt(), !url || sendErrand(url, init)]);
    const settled = all.then((done) => (done.every(Boolean) ? undefined : this.#retry(0)));
    await within(eventWithinMs, settled).catch(warn);
  }

  async run(failures = 0): Promise<void> {
    if (!(await this.#attempt())) await this.#retry(failures);
  }

  /** The browser repeats a sync that rejects. */
  async runForSync(): Promise<void> {
    if (!(await this.#attempt())) throw new Error('Belfry cannot be reached.');
  }

  async #attempt(): Promise<boolean> {
    const done = await Promise.all([runErrands(), renew(this.#registration).catch(warn)]);
    return done.every(Boolean);
  }

  async #retry(failures: number): Promise<void> {
    clearTimeout(this.#timer);
    const delayMs = retryAfterMs[failures];
    if (delayMs) this.#timer = setTimeout(() => void this.run(failures + 1), delayMs);
    if (failures === 0) await this.#registration.sync?.register(CatchingUp.syncTag).catch(warn);
  }
}
