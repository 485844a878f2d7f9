import type { Answer, Handover, Provider } from '../provider.ts';

interface Version {
  provider: Provider;
  sending: number;
}

/** Stays the same while its credentials change. A replaced version finishes what it has begun. */
export class Replaceable implements Provider {
  readonly #open = new Set<Version>();
  #current: Version;
  #retired = false;

  constructor(provider: Provider) {
    this.#current = { provider, sending: 0 };
    this.#open.add(this.#current);
  }

  get isClosed(): boolean {
    return this.#open.size === 0;
  }

  get room(): number {
    return this.#current.provider.room;
  }

  async send(handover: Handover): Promise<Answer> {
    const version = this.#current;
    version.sending++;
    const answer = await version.provider.send(handover);
    version.sending--;
    this.#closeIfDone(version);
    return answer;
  }

  faultOf(deviceToken: string): string | undefined {
    return this.#current.provider.faultOf(deviceToken);
  }

  replace(provider: Provider): void {
    const previous = this.#current;
    this.#current = { provider, sending: 0 };
    this.#open.add(this.#current);
    this.#closeIfDone(previous);
  }

  /** Closes once nothing is being sent. */
  retire(): void {
    this.#retired = true;
    this.#closeIfDone(this.#current);
  }

  async close(): Promise<void> {
    const versions = [...this.#open];
    this.#open.clear();
    await Promise.all(versions.map(({ provider }) => provider.close()));
  }

  #closeIfDone(version: Version): void {
    const isDone = version.sending === 0 && (this.#retired || version !== this.#current);
    if (isDone && this.#open.delete(version)) void version.provider.close();
  }
}
