import { Condition } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Answer } from '../provider.ts';

type Failure = Extract<Answer, { scope: string }>;

/** Anybody can register a token that is no good, so one device that fails proves little. */
const devicesOfAFault = 5;
/** A shorter wait after a first failure is not worth an alert. */
const longPauseSeconds = 10;
/** Another node may have taken the last messages, and so have seen the fault end. */
const forgetAfterMs = 5 * 60_000;

/** Whether a provider takes an app's messages, as far as this node has seen. */
export class Health {
  readonly #condition: Condition;
  /** Those that have failed since a message was last taken. */
  readonly #devices = new Set<string>();
  /** Whether a message has been taken with the present settings. */
  #proven = false;
  #providerFailures = 0;
  #failedAt = -Infinity;

  constructor(log: Logger) {
    this.#condition = new Condition(log, {
      failed: "The provider does not take this app's messages",
      recovered: "The provider no longer fails this app's messages",
    });
  }

  get up(): boolean {
    return this.#condition.up;
  }

  note(answer: Answer, setId: string): void {
    if (answer.result === 'taken') {
      this.#proven = true;
      this.#clear();
    } else if ('scope' in answer) {
      this.#failedAt = performance.now();
      if (this.#devices.size < devicesOfAFault) this.#devices.add(setId);
      if (isOfProvider(answer)) this.#providerFailures++;
      if (this.#isFault(answer)) this.#condition.setOnly(answer.reason);
    }
  }

  settingsChanged(): void {
    this.#proven = false;
  }

  /** Nothing waits, so no answer will come to show that a fault is over. */
  idle(): void {
    if (performance.now() - this.#failedAt > forgetAfterMs) this.#clear();
  }

  #isFault(answer: Failure): boolean {
    if (this.#devices.size >= devicesOfAFault) return true;
    if (answer.result === 'misconfigured') return isOfProvider(answer) || !this.#proven;
    if (!isOfProvider(answer)) return false;
    const { afterSeconds = 0, firstSeconds = 0 } = answer;
    return this.#providerFailures > 1 || Math.max(afterSeconds, firstSeconds) >= longPauseSeconds;
  }

  #clear(): void {
    this.#providerFailures = 0;
    if (this.#devices.size === 0) return;
    this.#devices.clear();
    this.#condition.setOnly(undefined);
  }
}

/** No device can bring it about that its provider gives no answer. */
function isOfProvider(failure: Failure): boolean {
  return failure.scope === 'destination' || 'unanswered' in failure;
}
