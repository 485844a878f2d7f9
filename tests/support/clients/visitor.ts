import { once } from 'node:events';
import { connect } from 'node:net';
import * as tls from 'node:tls';
import { Http, linkOf } from './http.ts';
import { onRelease } from '../scratch.ts';
import { Socket } from './socket.ts';

/**
 * A client at the loopback address `from`. As a proxy it names another: in `forwardedFor`, or as
 * the `source` of a PROXY header. `leave` closes all its connections.
 */
export class Visitor {
  #sockets = [];

  constructor(deployment, from, { forwardedFor = undefined, source = undefined } = {}) {
    Object.assign(this, { deployment, from, source, http: new Http(deployment) });
    this.headers = forwardedFor ? { 'x-forwarded-for': forwardedFor } : {};
  }

  #dial(url) {
    const port = Number(new URL(url).port);
    const socket = connect({ host: '127.0.0.1', port, localAddress: this.from });
    socket.on('error', (error) => (socket.failure = error));
    if (this.source) socket.write(`PROXY TCP6 ${this.source} ::1 1 ${port}\r\n`);
    this.#sockets.push(socket);
    onRelease(() => socket.destroy());
    return socket;
  }

  #options(url, protocol = 'http/1.1') {
    const secure = { servername: 'localhost', ca: this.deployment.ca, ALPNProtocols: [protocol] };
    return { createConnection: () => tls.connect({ ...secure, socket: this.#dial(url) }) };
  }

  /** A TCP connection that never begins its handshake. */
  async silent(node) {
    const socket = this.#dial(node.origin).resume();
    await once(socket, 'connect');
    return socket;
  }

  /** A request over HTTP/1.1, on a new connection. */
  ask(method, url, headers = {}, body = undefined) {
    const options = { agent: undefined, headers: { ...this.headers, ...headers }, body };
    return this.http.h1(method, url, { ...options, ...this.#options(url) });
  }

  /** Resolves with the response once it has begun, and leaves it open. */
  async eventStream(url) {
    const options = { agent: undefined, headers: { ...this.headers, accept: 'text/event-stream' } };
    const request = this.http.openH1('GET', url, { ...options, ...this.#options(url) });
    request.on('error', (error) => (request.failure = error));
    const [response] = await once(request.end(), 'response');
    return response.on('error', (error) => (response.failure = error));
  }

  /** A TLS connection that has agreed on `protocol`, for bytes written by hand. */
  async raw(url, protocol) {
    const socket = this.#options(url, protocol).createConnection();
    await once(socket, 'secureConnect');
    return socket.on('error', (error) => (socket.failure = error));
  }

  session(url) {
    return this.http.connect(url, this.#options(url, 'h2'));
  }

  greet(node = this.deployment.connection[0], hello = {}) {
    const options = { node, headers: this.headers, ...this.#options(node.origin) };
    return Socket.greet(this.deployment, hello, options);
  }

  async subscribe() {
    const response = await this.ask('POST', `${this.deployment.connection[0].origin}/subscribe`);
    if (response.status !== 201) throw new Error(`Cannot subscribe: ${response.text}`);
    return { url: response.headers.location, push: linkOf(response.headers, 'push') };
  }

  leave() {
    for (const socket of this.#sockets.splice(0)) socket.destroy();
  }
}

/** Connects, subscribes, sends, receives, acknowledges and unsubscribes, each at the first try. */
export async function expectServed(visitor) {
  const socket = await visitor.greet();
  const { channelID, pushEndpoint } = await socket.register();
  const sent = await visitor.ask('POST', pushEndpoint, { ttl: '60' }, 'served');
  expect([sent.status, sent.json?.code]).toEqual([201, undefined]);
  socket.acknowledge((await socket.notified(1))[0]);
  expect(socket.texts).toEqual(['served']);
  expect((await socket.unregister(channelID)).status).toBe(200);
  await socket.close();
}
