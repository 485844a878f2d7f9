import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { onRelease } from '../scratch.ts';
import { until } from '../wait.ts';

/** A WebSocket user agent that speaks frames as a test spells them. */
export class Socket {
  /** The text of each notification frame, and of each other frame not yet taken by `answer`. */
  raw = [];
  #answers = [];
  /** `{ code, reason }`, once closed. */
  closing = undefined;

  static async open(deployment, { path = '/', node = deployment.connection[0], ...options } = {}) {
    const { protocols = path.startsWith('/simplepush') ? ['push-notification'] : [] } = options;
    const url = node.origin.replace(/^http/, 'ws') + path;
    const trust = url.startsWith('wss') ? { ca: deployment.ca } : {};
    const socket = new Socket(new WebSocket(url, protocols, { ...trust, ...options }));
    await once(socket.ws, 'open');
    return socket;
  }

  /** Opens a socket and says hello. The answer is in `greeting`, and its uaid in `uaid`. */
  static async greet(deployment, hello = {}, options = {}) {
    const socket = await Socket.open(deployment, options);
    socket.greeting = await socket.ask({ messageType: 'hello', ...hello });
    socket.uaid = socket.greeting.uaid;
    return socket;
  }

  constructor(ws) {
    this.ws = ws;
    ws.on('message', (data) => {
      const text = String(data);
      (text.startsWith('{"messageType":"notification"') ? this.raw : this.#answers).push(text);
    });
    ws.on('close', (code, reason) => (this.closing = { code, reason: String(reason) }));
    ws.on('error', (error) => (this.failure = error));
    onRelease(() => ws.terminate());
  }

  get notifications() {
    return this.raw.map((text) => JSON.parse(text));
  }

  get texts() {
    return this.notifications.map(({ data = '' }) => Buffer.from(data, 'base64url').toString());
  }

  /** Each SimplePush update as `<channel> <version>`, read from the text so that it is exact. */
  get updates() {
    const pairs = this.raw.join().matchAll(/"channelID":"([^"]*)","version":(\d+)/g);
    return [...pairs].map(([, channel, version]) => `${channel} ${version}`);
  }

  send(frame) {
    this.ws.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
  }

  async answer() {
    while (this.#answers.length === 0) {
      if (this.closing) throw new Error(`Closed with ${JSON.stringify(this.closing)}`);
      await new Promise((resolve) => {
        const done = () => resolve(this.ws.off('message', done).off('close', done));
        this.ws.on('message', done).on('close', done);
      });
    }
    return JSON.parse(this.#answers.shift());
  }

  get unreadAnswers() {
    return this.#answers;
  }

  ask(frame) {
    this.send(frame);
    return this.answer();
  }

  register(channelID = randomUUID(), fields = {}) {
    return this.ask({ messageType: 'register', channelID, ...fields });
  }

  unregister(channelID) {
    return this.ask({ messageType: 'unregister', channelID });
  }

  acknowledge({ channelID, version }, code = undefined) {
    this.send({ messageType: 'ack', updates: [{ channelID, version, code }] });
  }

  /** `version` is written as a number, whatever its size. */
  acknowledgeVersion(channel, version) {
    this.send(`{"messageType":"ack","updates":[{"channelID":"${channel}","version":${version}}]}`);
  }

  async notified(count, limitMs = undefined) {
    await until(() => this.raw.length >= count, `${count} notifications`, limitMs);
    return this.notifications;
  }

  closed() {
    return until(() => this.closing, 'the socket to close');
  }

  close() {
    this.ws.close();
    return this.closed();
  }
}

/** Sets the version of a SimplePush channel. */
export function putVersion(http, endpoint, version, headers = {}) {
  const form = { 'content-type': 'application/x-www-form-urlencoded', ...headers };
  return http.h2('PUT', endpoint, { headers: form, body: `version=${version}` });
}
