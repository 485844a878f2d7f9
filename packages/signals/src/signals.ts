import { closeSync, constants, openSync } from 'node:fs';
import { isatty } from 'node:tty';

/** npm passes on the Ctrl-C that the terminal has already sent to the whole group. */
const echoWithinMs = 500;
const terminalEveryMs = 2_000;

/**
 * Calls `stop` for each request to end. SIGTERM asks for a drain; Ctrl-C, a closed terminal and
 * any second signal ask for no delay.
 */
export function onStopSignals(
  stop: (manner: 'drain' | 'now') => void,
  signals: readonly NodeJS.Signals[] = ['SIGTERM', 'SIGINT', 'SIGHUP'],
): void {
  let firstAt: number | undefined;
  for (const signal of signals) {
    process.on(signal, () => {
      firstAt ??= performance.now();
      const repeated = performance.now() - firstAt > echoWithinMs;
      stop(signal === 'SIGTERM' && !repeated ? 'drain' : 'now');
    });
  }
}

type Meaning = 'stop' | 'reload';

/**
 * SIGHUP, for a process that may be a service. On a terminal it says that the terminal has closed;
 * otherwise it asks for a reload. One that comes before its handler is kept for it.
 */
export class Hangups {
  readonly #handlers = new Map<Meaning, () => void>();
  readonly #missed = new Set<Meaning>();
  readonly #terminals = [0, 1, 2].filter(isatty);
  /** `nohup` leaves a process its controlling terminal, and none of its streams on it. */
  #onTerminal = this.#terminals.length > 0 && hasControllingTerminal();

  constructor() {
    process.on('SIGHUP', () => {
      const meaning = this.#onTerminal ? 'stop' : 'reload';
      const handler = this.#handlers.get(meaning);
      if (handler) handler();
      else this.#missed.add(meaning);
    });
    if (this.#onTerminal) this.#watchTerminal();
    process.on('exit', () => {
      // Node restores each terminal as it exits, and aborts if that one has closed.
      for (const stream of this.#terminals) if (!isatty(stream)) closeSync(stream);
    });
  }

  on(meaning: Meaning, handler: () => void): void {
    this.#handlers.set(meaning, handler);
    if (this.#missed.delete(meaning)) handler();
  }

  /**
   * A terminal is gone before its SIGHUP arrives, so the signal cannot be judged by itself. But a
   * job that was disowned gets none, and is a service from a little later on.
   */
  #watchTerminal(): void {
    const timer = setInterval(() => {
      if (hasControllingTerminal()) return;
      clearInterval(timer);
      setTimeout(() => (this.#onTerminal = false), terminalEveryMs).unref();
    }, terminalEveryMs).unref();
  }
}

function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK));
    return true;
  } catch (error) {
    // A process that is out of files cannot tell, and keeps what it had.
    return (error as NodeJS.ErrnoException).code === 'EMFILE';
  }
}
