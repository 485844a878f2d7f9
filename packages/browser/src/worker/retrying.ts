import { warn } from '../kept/waiting.ts';

type Registration = ServiceWorkerRegistration & { sync?: { register(tag: string): Promise<void> } };

/** These fall within the half minute for which an idle worker is usually left running. */
const retryAfterMs = [2_000, 6_000, 15_000];

/** Work that is tried again soon after it fails, and by Background Sync where there is that. */
export class Retrying {
  readonly #registration: Registration;
  readonly #tag: string;
  readonly #attempt: () => Promise<boolean | undefined>;
  #timer: number | undefined;

  /** `attempt` tells whether the work is done. */
  constructor(registration: Registration, tag: string, attempt: () => Promise<boolean>) {
    this.#registration = registration;
    this.#tag = tag;
    this.#attempt = () => attempt().catch(warn);
  }

  async run(failures = 0): Promise<void> {
    if (!(await this.#attempt())) await this.runLater(failures);
  }

  async runLater(failures = 0): Promise<void> {
    clearTimeout(this.#timer);
    const delayMs = retryAfterMs[failures];
    if (delayMs) this.#timer = setTimeout(() => void this.run(failures + 1), delayMs);
    if (failures === 0) await this.#registration.sync?.register(this.#tag).catch(warn);
  }

  /** The browser repeats a sync that rejects. */
  async sync(tag: string): Promise<void> {
    if (tag === this.#tag && !(await this.#attempt())) throw new Error('Belfry was not reached.');
  }
}
