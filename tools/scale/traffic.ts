import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { stampLength } from '../../packages/bench/src/target.ts';
import { onRelease } from '../../tests/support/scratch.ts';
import { ttl } from './ledger.ts';

export const connections = 128;
const bodyBytes = 256;
const answerWithinMs = 30_000;
/** Past this many unanswered, the service is not keeping up, and sending more only hides that. */
const mostUnanswered = 20_000;
/** A push that is still held back after these has failed. */
const mostTries = 15;

/** One application server, which enters each push and its answer in the ledger. */
export class Traffic {
  #agent = new Agent({ keepAlive: true, maxSockets: connections, scheduling: 'fifo' });
  #unanswered = new Set();
  #ledger;
  #options;
  #ticker;

  constructor(ingress, signer, ledger) {
    this.#ledger = ledger;
    this.#options = {
      agent: this.#agent,
      method: 'POST',
      host: '127.0.0.1',
      port: ingress.settings.port,
      timeout: answerWithinMs,
      headers: {
        ttl,
        authorization: signer.authorization(ingress.origin),
        'content-encoding': 'aes128gcm',
        'content-length': bodyBytes,
      },
    };
    onRelease(() => (clearInterval(this.#ticker), this.#agent.destroy()));
  }

  /** Sends `rate` a second by the clock, each to the agent whose id `pick` returns. */
  start(rate, pick) {
    const began = performance.now();
    let sent = 0;
    this.#ticker = setInterval(() => {
      for (; sent < ((performance.now() - began) * rate) / 1000; sent++) {
        if (this.#unanswered.size < mostUnanswered) void this.send(pick());
        else this.#ledger.complain(`a push was left out, with ${mostUnanswered} unanswered`);
      }
    }, 10);
  }

  async stop() {
    clearInterval(this.#ticker);
    await Promise.all(this.#unanswered);
  }

  async send(id) {
    const message = this.#ledger.sending(id);
    const sending = this.#postPatiently(message).then(
      (status) => this.#ledger.answered(message, status),
      (error) => this.#ledger.unanswered(message, error.message),
    );
    this.#unanswered.add(sending);
    await sending;
    this.#unanswered.delete(sending);
  }

  /** Obeys back-pressure, as a sender should. Such a push has not been stored. */
  async #postPatiently(message) {
    for (let tries = 1; ; tries++) {
      const response = await this.#post(message);
      const isHeldBack = (await text(response)).includes('cannot keep up');
      if (!isHeldBack || tries === mostTries) return response.statusCode;
      message.heldBack = true;
      await sleep(1000 * Number(response.headers['retry-after']));
    }
  }

  #post({ agent: { path }, number }) {
    return new Promise((resolve, reject) => {
      const push = request({ ...this.#options, path });
      push.on('response', resolve);
      push.on('timeout', () => push.destroy(new Error('no answer'))).on('error', reject);
      push.end(String(number).padStart(stampLength, '0').padEnd(bodyBytes, 'x'));
    });
  }
}
