// The parties around a gateway, with nothing of Belfry's own.
import { createECDH, randomBytes, randomUUID } from 'node:crypto';
import ece from 'http_ece';
import { Http } from '../support/clients/http.ts';

export const timestamp = '2017-10-01T14:00:52Z';

export function inSeconds(seconds) {
  return new Date(Date.now() + seconds * 1000).toISOString();
}

/** Waits until a query has no rows. The database polls, since each connection to it is costly. */
export function emptied(deployment, query) {
  return deployment.sql(`
    set statement_timeout = '30s';
    do $$ begin while exists (${query}) loop perform pg_sleep(0.005); end loop; end $$`);
}

/** Waits until the fan-out has nothing left, so that what has not arrived never will. */
export function settled(deployment) {
  const waiting = 'select from belfry.topic_changes union all select from belfry.notifications';
  return emptied(deployment, waiting);
}

/** A user agent with one subscription. `received()` lists `{ text, headers }`, decrypted. */
export class Device {
  #ecdh = createECDH('prime256v1');
  keys = {
    p256dh: this.#ecdh.generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  };

  /** At a Recorder that stands for another push service. */
  static at(recorder) {
    const device = new Device();
    device.path = `/${randomUUID()}`;
    device.endpoint = recorder.origin + device.path;
    device.received = async () =>
      recorder.sentTo(device.path).map((one) => ({ ...one, text: device.#decrypt(one.body) }));
    return device;
  }

  /** At Belfry itself. It acknowledges nothing, so `received()` is all that is stored for it. */
  static async on(deployment, key = undefined) {
    const http = new Http(deployment);
    const { url, push } = await http.subscribe({ key });
    const device = Object.assign(new Device(), { url, endpoint: push });
    device.received = async (more = {}) => {
      const headers = { accept: 'text/event-stream', prefer: 'wait=0', ...more };
      const { text } = await http.h2('GET', url, { headers });
      return [...text.matchAll(/^data: (.*)$/gm)]
        .map(([, json]) => JSON.parse(json))
        .map((one) => ({ ...one, text: device.#decrypt(Buffer.from(one.data, 'base64url')) }));
    };
    return device;
  }

  clientData(wishes = {}) {
    return JSON.stringify({ endpoint: this.endpoint, keys: this.keys, ...wishes });
  }

  async texts() {
    return (await this.received()).map(({ text }) => text);
  }

  async notifications() {
    return (await this.texts()).map((text) => JSON.parse(text));
  }

  /** The notifications that are not greetings. */
  async changes() {
    return (await this.notifications()).filter(({ topic }) => topic);
  }

  #decrypt(body) {
    const parameters = { version: 'aes128gcm', privateKey: this.#ecdh, authSecret: this.keys.auth };
    return ece.decrypt(body, parameters).toString();
  }
}

/** An application server. Its responses have `json` on success too. */
export class ApplicationServer {
  constructor(deployment, token, node = deployment.ingress[0]) {
    this.http = new Http(deployment);
    this.url = `${node.origin}/gateway`;
    this.transportUri = `${node.settings.gatewayUrl ?? node.origin}/gateway`;
    this.headers = { authorization: `Bearer ${token}` };
  }

  async post(request, { url = this.url, headers = this.headers } = {}) {
    const body = request.constructor === Object ? JSON.stringify(request) : request;
    const all = { 'content-type': 'application/json', ...headers };
    const response = await this.http.h2('POST', url, { headers: all, body });
    return { ...response, json: JSON.parse(response.text) };
  }

  async transports() {
    const { json } = await this.post({ 'push-transports': [] });
    return json['push-transports'].map(({ transport }) => transport);
  }

  subscribe(topics, clientData, { expires = inSeconds(3600), uri = this.transportUri } = {}) {
    const transport = { 'transport-uri': uri, 'client-data': clientData };
    return this.post({ 'push-subscribe': { topics, transport, expires } });
  }

  /** Each message is a topic, or an object that may leave out its timestamp. */
  push(...messages) {
    const complete = (one) => ({ timestamp, ...(typeof one === 'string' ? { topic: one } : one) });
    return this.post({ push: { messages: messages.map(complete) } });
  }
}
