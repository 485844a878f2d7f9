import { setTimeout as sleep } from 'node:timers/promises';
import { SocketReceiver, UaidForgotten } from '../../packages/bench/src/socket-receiver.ts';

const attemptMs = 30_000;
const attempts = 20;

/** Each agent is a client of its own to the service, from 127.1.0.0 upward. */
const addressOf = (id) => `127.${1 + (id >> 16)}.${(id >> 8) & 255}.${id & 255}`;

/**
 * A user agent that reports all that it sees, and comes back when it is dropped, without waiting
 * for the others. `host` has what the agents of a process share:
 * `dialer`, `key`, `report`, `nextNode`, `inTurn` and `pauseMs`.
 */
export class Agent {
  #host;
  #id;
  #node;
  #receiver;
  #connected = false;
  /** A loss that came in the same read as the answer to `hello`. */
  #earlyLoss;

  constructor(host, id) {
    this.#host = host;
    this.#id = id;
  }

  /** Resolves when it has subscribed, or has given up. */
  join(node) {
    const { dialer, key, report } = this.#host;
    return this.#persist(async () => {
      this.#node = node;
      this.#receiver = new SocketReceiver(dialer, node, this, addressOf(this.#id));
      await this.#inTime(this.#receiver.subscribe(key));
      report('joined', this.#id, new URL(this.#receiver.pushUrl).pathname);
    });
  }

  arrived(number) {
    this.#host.report('delivered', this.#id, number);
  }

  failed(error) {
    if (!this.#connected) return void (this.#earlyLoss = error);
    this.#connected = false;
    this.#host.report('dropped', this.#id, this.#node, error.message);
    void this.#pause().then(() => this.#persist(() => this.#comeBack()));
  }

  async #comeBack() {
    this.#node = this.#host.nextNode();
    await this.#inTime(this.#receiver.connect(this.#node));
    this.#host.report('moved', this.#id, this.#node);
    this.#host.report('returned', this.#id);
  }

  async #persist(connect) {
    for (let attempt = 1; ; attempt++) {
      this.#earlyLoss = undefined;
      try {
        await this.#host.inTurn(connect);
        this.#connected = true;
        if (this.#earlyLoss) this.failed(this.#earlyLoss);
        return;
      } catch (error) {
        this.#receiver.drop();
        const isFinal = error instanceof UaidForgotten || attempt === attempts;
        this.#host.report(isFinal ? 'gaveUp' : 'retrying', this.#id, error.message);
        if (isFinal) return;
        await this.#pause();
      }
    }
  }

  #pause() {
    return sleep(Math.random() * this.#host.pauseMs);
  }

  #inTime(work) {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error('No answer came in time')), attemptMs);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
