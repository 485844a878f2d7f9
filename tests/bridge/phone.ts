// An app on a phone, with nothing of Belfry's own. It speaks as Mozilla's client library does.
import { Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { until } from '../support/wait.ts';
import { ApnsStandIn, newApnsToken } from './apns-stand-in.ts';
import { newFcmToken } from './fcm-stand-in.ts';

export const providers = ['apns', 'fcm'];
export const newToken = { apns: newApnsToken, fcm: newFcmToken };
export const asksReceipt = { prefer: 'respond-async' };

export const bodyOf = ({ data }) => Buffer.from(data.body ?? '', 'base64url');

/** The registration API of one node. Each answer has its `json`, if it has a body. */
export class BridgeApi {
  constructor(deployment, node) {
    Object.assign(this, { node, http: new Http(deployment) });
  }

  async ask(method, path, fields = undefined, headers = {}) {
    const body = typeof fields === 'object' ? JSON.stringify(fields) : fields;
    const response = await this.http.h2(method, this.node.origin + path, { headers, body });
    return { ...response, json: response.text ? JSON.parse(response.text) : undefined };
  }

  /** A new phone, whose pushes arrive at `standIn`. */
  async phone(standIn, app, { query = '', ...fields } = {}) {
    const provider = standIn instanceof ApnsStandIn ? 'apns' : 'fcm';
    const token = newToken[provider]();
    const base = `/v1/${provider}/${app}/registration`;
    const { status, json } = await this.ask('POST', base + query, { token, key: null, ...fields });
    if (status !== 200) throw new Error(`Cannot register: ${JSON.stringify(json)}`);
    const path = `${base}/${json.uaid}`;
    return Object.assign(new Phone(), json, { api: this, standIn, provider, token, path });
  }
}

class Phone {
  ask(method, rest = '', fields = undefined) {
    const headers = { authorization: `webpush ${this.secret}` };
    return this.api.ask(method, this.path + rest, fields, headers);
  }

  /** As a sender. */
  send(body = '', headers = {}, endpoint = this.endpoint) {
    return this.api.http.send(endpoint, body, headers);
  }

  /** Returns the answer to the app's PUT. */
  changeToken() {
    this.token = newToken[this.provider]();
    return this.ask('PUT', '', { token: this.token });
  }

  get taken() {
    return this.standIn.takenFor(this.token);
  }

  get texts() {
    return this.taken.map((push) => String(bodyOf(push)));
  }

  /** Waits until the provider has taken at least `count`, and returns all that it has. */
  async received(count = 1) {
    await until(() => this.taken.length >= count, `${count} pushes to a phone`);
    return this.taken;
  }

  acknowledge({ data }) {
    return this.api.ask('DELETE', `/message/${data.ver}`);
  }

  /** Tells the provider how to answer for this phone. */
  answer(what, options = {}) {
    return this.standIn.answer(what, { ...options, deviceToken: this.token });
  }
}

/** Waits for the receipt of a message that asked for one, and returns its status. */
export async function receiptOf(http, { receipts, id }) {
  const monitor = await eventMonitor(http, receipts);
  const { status } = await until(() => monitor.items.find((one) => one.id === id), 'a receipt');
  monitor.close();
  return status;
}

/** Mozilla's client reads nothing of an error unless it has this form. */
export function expectError({ status, headers, json }, code, errno = null) {
  expect({ status, type: headers['content-type'], ...json }).toEqual({
    status: code,
    type: 'application/json',
    code,
    errno,
    error: expect.any(String),
    message: expect.stringMatching(/\w+ \w+/),
    more_info: expect.any(String),
  });
}
