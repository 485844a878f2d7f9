// Plain node:http2 and node:https, with nothing of Belfry's own.
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import { onRelease } from '../scratch.ts';

/** The same path on another node. */
export function at(node, url) {
  const { pathname, search } = new URL(url);
  return node.origin + pathname + search;
}

export function linkOf(headers, relation) {
  const links = [headers.link ?? []].flat().join(', ');
  return new RegExp(`<([^>]*)>; rel="urn:ietf:params:${relation}"`).exec(links)?.[1];
}

/** Resolves with `{ status, headers, body, text, json }` when the stream has ended. */
export function collect(stream, status, headers) {
  return new Promise((resolve, reject) => {
    const chunks = [];
    stream.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
    stream.on('end', () => {
      const body = Buffer.concat(chunks);
      const isJson = /[/+]json/.test(headers['content-type'] ?? '') && status >= 400;
      const text = body.toString();
      resolve({ status, headers, body, text, json: isJson && text ? JSON.parse(text) : undefined });
    });
  });
}

export function responseOf(stream) {
  return new Promise((resolve, reject) => {
    stream.on('error', reject);
    stream.on('close', () => reject(new Error(`Stream closed with code ${stream.rstCode}`)));
    stream.on('response', (headers) => resolve(collect(stream, headers[':status'], headers)));
  });
}

/** Requests to a deployment, which trust its CA. HTTP/2 connections are shared by origin. */
export class Http {
  #sessions = new Map();

  constructor(deployment) {
    this.deployment = deployment;
  }

  #trust(url) {
    return String(url).startsWith('https') ? { ca: this.deployment.ca } : {};
  }

  /** A new HTTP/2 connection. A reset reaches the test through the streams on it. */
  connect(url, options = {}) {
    const session = http2.connect(new URL(url).origin, { ...this.#trust(url), ...options });
    session.on('error', (error) => (session.failure = error));
    onRelease(() => session.destroy());
    return session;
  }

  h2(method, url, { headers = {}, body = undefined, session = this.#shared(url) } = {}) {
    const { pathname, search } = new URL(url);
    const request = { ':method': method, ':path': pathname + search, ...headers };
    const stream = session.request(request, { endStream: body === undefined });
    if (body !== undefined) stream.end(body);
    return responseOf(stream);
  }

  h1(method, url, { headers = {}, body = undefined, ...options } = {}) {
    return new Promise((resolve, reject) => {
      this.openH1(method, url, { headers, ...options })
        .on('response', (response) =>
          resolve(collect(response, response.statusCode, response.headers)),
        )
        .on('error', reject)
        .end(body);
    });
  }

  /** An HTTP/1.1 request that has not been ended, on a connection of its own. */
  openH1(method, url, options = {}) {
    const transport = url.startsWith('https') ? https : http;
    const request = transport.request(url, {
      method,
      agent: false,
      ...this.#trust(url),
      ...options,
    });
    onRelease(() => request.destroy());
    return request;
  }

  /** Returns the three URLs of a new subscription. */
  async subscribe({ set = undefined, key = undefined, node = this.deployment.connection[0] } = {}) {
    const response = await this.h2('POST', `${node.origin}/subscribe`, {
      headers: {
        ...(set && { link: `<${set}>; rel="urn:ietf:params:push:set"` }),
        ...(key && { 'content-type': 'application/webpush-options+json' }),
      },
      body: key && JSON.stringify({ vapid: key }),
    });
    if (response.status !== 201) throw new Error(`Cannot subscribe: ${response.text}`);
    const { headers } = response;
    return {
      url: headers.location,
      push: linkOf(headers, 'push'),
      set: linkOf(headers, 'push:set'),
    };
  }

  /** Sends with a TTL of 60 unless told otherwise. Adds `location`, `id` and `receipts`. */
  async send(push, body = '', headers = {}) {
    const response = await this.h2('POST', push, { headers: { ttl: '60', ...headers }, body });
    const { location } = response.headers;
    const receipts = linkOf(response.headers, 'push:receipt');
    return { ...response, location, id: location?.split('/').at(-1), receipts };
  }

  acknowledge(location) {
    return this.h2('DELETE', location);
  }

  #shared(url) {
    const { origin } = new URL(url);
    const session = this.#sessions.get(origin);
    if (session && !session.closed && !session.destroyed) return session;
    this.#sessions.set(origin, this.connect(url));
    return this.#sessions.get(origin);
  }
}
