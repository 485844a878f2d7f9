import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { freePort, onRelease } from '../scratch.ts';

/** A TCP relay on loopback that can go silent without closing anything, as a broken network does. */
export class Relay {
  /** How many commands the thread has carried out. */
  #done = new Int32Array(new SharedArrayBuffer(4));
  #thread;

  static async to(targetPort) {
    const relay = Object.assign(new Relay(), { port: await freePort() });
    const workerData = { port: relay.port, targetPort, done: relay.#done };
    const program = fileURLToPath(new URL('relay-thread.js', import.meta.url));
    relay.#thread = new Worker(program, { workerData, execArgv: [] });
    onRelease(() => relay.#thread.terminate());
    await once(relay.#thread, 'message');
    return relay;
  }

  /** From now on bytes vanish, and neither side learns that the other has closed. */
  cut() {
    this.#tell('cut');
  }

  /** Closes every connection, and each new one. */
  refuse() {
    this.#tell('refuse');
  }

  /** New connections work again. Those that lost bytes are reset, as they would be. */
  heal() {
    this.#tell('heal');
  }

  /** Resets the clients' side alone, so that the target keeps its connections. */
  orphan() {
    this.#tell('orphan');
  }

  /** Holds back the bytes that go `to` the target or come `from` it. With no ways, they flow again. */
  stall(...ways) {
    this.#tell('stall', ...ways);
  }

  /** Returns when the command has taken effect. */
  #tell(...command) {
    const before = Atomics.load(this.#done, 0);
    this.#thread.postMessage(command);
    if (Atomics.wait(this.#done, 0, before, 10_000) === 'timed-out') {
      throw new Error('The relay does not answer');
    }
  }
}
