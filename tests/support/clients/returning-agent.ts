import { setTimeout as sleep } from 'node:timers/promises';
import { Socket } from './socket.ts';

/** A WebSocket user agent that acknowledges everything, and comes back whenever it is closed. */
export class ReturningAgent {
  texts = [];
  /** The code of each close. */
  closes = [];
  #stopped = false;

  /** `trust` has the `ca`, and `options` are those of `Socket.open`. */
  static async start(trust, options) {
    const agent = Object.assign(new ReturningAgent(), { trust, options });
    await agent.#connect();
    agent.push = (await agent.socket.register()).pushEndpoint;
    return agent;
  }

  stop() {
    this.#stopped = true;
    this.socket.ws.terminate();
  }

  async #connect() {
    const socket = await Socket.open(this.trust, this.options);
    socket.ws.on('message', () => {
      this.texts.push(...socket.texts);
      for (const notification of socket.notifications) socket.acknowledge(notification);
      socket.raw.length = 0;
    });
    const { uaid } = await socket.ask({ messageType: 'hello', uaid: this.uaid, use_webpush: true });
    this.uaid ??= uaid;
    this.wasReset ||= uaid !== this.uaid;
    this.socket = socket;
    if (socket.closing) void this.#comeBack(socket.closing.code);
    else socket.ws.on('close', (code) => void this.#comeBack(code));
  }

  async #comeBack(code) {
    if (!this.#stopped) this.closes.push(code);
    for (let attempt = 0; attempt < 300 && !this.#stopped; attempt++) {
      await sleep(200 + Math.random() * 300);
      try {
        return this.#stopped || (await this.#connect());
      } catch (error) {
        this.lastFailure = error;
      }
    }
  }
}
