import { createECDH, randomBytes } from 'node:crypto';
import { decryptAs } from './decrypt.ts';
import { Port } from './port.ts';
import { brokenRules, verifiedToken } from './rules.ts';
import { vendors } from './vendors.ts';

export const vendorNames = Object.keys(vendors);

/** Stands in for a vendor's push service, and for the browsers that are subscribed at it. */
export class PushService extends Port {
  /** What it answered with 201, in order, as its browser read it. */
  taken = [];
  /** `{ endpoint, rule }` for what it refused by its own rules, or a browser could not accept. */
  violations = [];
  /** `{ endpoint, status, at }` for every answer. */
  answered = [];
  requests = 0;
  inFlight = 0;
  mostInFlight = 0;
  /** Before each answer. */
  delayMs = 0;
  /** How far its clock is ahead. */
  skewMs = 0;
  /** Some senders report each of these of Apple. */
  refusesTopics = false;
  refusesTtlZero = false;
  /** Hears of each push that is added to `taken`. */
  onTaken = () => undefined;
  #browsers = new Map();
  #tokens = new Map();
  #senderKeys = new Set();
  #unanswered = new WeakMap();
  #orders = [];
  #held = [];

  /** `name` is apple, fcm, mozilla or wns. */
  static start(name, options = {}) {
    const service = Object.assign(new this(), { name, vendor: vendors[name] }, options);
    return service.listen(service.vendor, (...request) => service.#receive(...request));
  }

  /** A new subscription, as `toJSON()` gives it, that takes pushes signed with this key alone. */
  subscribe(vapidKey) {
    const privateKey = createECDH('prime256v1');
    const p256dh = privateKey.generateKeys('base64url');
    const auth = randomBytes(16).toString('base64url');
    const endpoint = `${this.origin}${this.vendor.path}${randomBytes(48).toString('base64url')}`;
    this.#browsers.set(endpoint, { vapidKey, privateKey, auth, hasUnsubscribed: false });
    return { endpoint, expirationTime: null, keys: { p256dh, auth } };
  }

  unsubscribe({ endpoint }) {
    this.#browsers.get(endpoint).hasUnsubscribed = true;
  }

  takenFor({ endpoint }) {
    return this.taken.filter((push) => push.endpoint === endpoint);
  }

  /**
   * Answers the next `times` valid pushes, `to` one subscription or to any, with one of the vendor's
   * errors or with `{ status, headers, body }`. Returns a function that takes the order back.
   */
  answer(error, { times = Infinity, to = undefined, headers = {} } = {}) {
    const reply = typeof error === 'string' ? this.vendor.errors[error] : error;
    if (!reply) throw new Error(`${this.name} has no error ${error}`);
    return this.#order({
      times,
      to,
      reply: { ...reply, headers: { ...reply.headers, ...headers } },
    });
  }

  /** Leaves pushes unanswered until `release`. With `take`, their browsers get them at once. */
  hang({ times = Infinity, to = undefined, take = false } = {}) {
    return this.#order({ times, to, take });
  }

  get held() {
    return this.#held.length;
  }

  /** Stops hanging, and takes what it holds. */
  release() {
    this.#orders = this.#orders.filter(({ reply }) => reply);
    for (const go of this.#held.splice(0)) go();
  }

  /** Forgets its orders and its record, and keeps its subscriptions. */
  reset() {
    this.release();
    this.#orders = [];
    Object.assign(this, { taken: [], violations: [], answered: [], requests: 0, mostInFlight: 0 });
    Object.assign(this, { delayMs: 0, skewMs: 0, refusesTopics: false, refusesTtlZero: false });
  }

  #order(order) {
    this.#orders.push(order);
    return () => void (order.times = 0);
  }

  #receive(request, body, response) {
    const { method, headers, httpVersion } = request;
    const endpoint = this.origin + request.url;
    const respond = ({ status, headers, body }) => {
      this.answered.push({ endpoint, status, at: performance.now() });
      response.writeHead(status, headers).end(body);
    };
    this.#count(request, response);
    if (method === 'DELETE' && this.vendor.canCancel) return respond(this.#cancel(endpoint));

    const browser = this.#browsers.get(endpoint);
    const token = this.#tokenOf(headers.authorization ?? '');
    const push = { method, endpoint, headers, httpVersion, body, browser, token };
    const { errors, refusals } = this.vendor;
    const rule = [...brokenRules(push, this)].find((broken) => broken in refusals);
    // A sender cannot know that a browser has left.
    if (rule && rule !== 'unsubscribed') this.violations.push({ endpoint, rule });
    if (rule) return respond(errors[refusals[rule]]);

    const order = this.#orders.find(
      ({ times, to }) => times > 0 && (!to || to.endpoint === endpoint),
    );
    if (order) order.times--;
    const early = order?.take ? this.#take(push) : undefined;
    const go = () => respond(order?.reply ?? early ?? this.#take(push));
    if (order && !order.reply) this.#held.push(go);
    else if (this.delayMs > 0) setTimeout(go, this.delayMs);
    else go();
  }

  #count({ httpVersion, socket, url }, response) {
    this.requests++;
    this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
    response.once('close', () => this.inFlight--);
    if (httpVersion === '2.0') return;
    const add = (step) => this.#unanswered.set(socket, (this.#unanswered.get(socket) ?? 0) + step);
    add(1);
    response.once('close', () => add(-1));
    if (this.#unanswered.get(socket) > (this.vendor.mostUnansweredOnHttp1 ?? Infinity)) {
      this.violations.push({ endpoint: this.origin + url, rule: 'unanswered' });
      socket.destroy();
    }
  }

  #tokenOf(authorization) {
    if (!this.#tokens.has(authorization)) {
      this.#tokens.set(authorization, verifiedToken(authorization));
    }
    return this.#tokens.get(authorization);
  }

  /** A service cannot read a push, so one that its browser cannot read gets 201 too. */
  #take({ endpoint, headers, httpVersion, body, browser, token }) {
    const ttl = Math.min(Number(headers.ttl), this.vendor.longestTtl);
    const location = `${this.origin}/m/${randomBytes(16).toString('base64url')}`;
    const text = this.#decrypt(endpoint, body, browser);
    if (text !== undefined) {
      const { topic, urgency } = headers;
      this.taken.push({
        ...{ endpoint, text, ttl, topic, urgency, headers, httpVersion, token, location },
        bytes: body.length,
        at: performance.now(),
        get json() {
          return JSON.parse(text);
        },
      });
      this.onTaken(this.taken.at(-1));
    }
    return { status: 201, headers: { location, ttl, ...this.vendor.takenHeaders } };
  }

  #decrypt(endpoint, body, { privateKey, auth }) {
    if (body.length === 0) return '';
    const violate = (rule) => void this.violations.push({ endpoint, rule });
    // RFC 8291 section 4: a header of 86 bytes, which ends with the sender's key, and one record.
    if (body.length < 103 || body.readUInt32BE(16) < body.length - 86) return violate('records');
    const senderKey = body.toString('base64url', 21, 86);
    if (this.#senderKeys.has(senderKey)) violate('senderKeyUsedTwice');
    this.#senderKeys.add(senderKey);
    try {
      return decryptAs({ privateKey, auth }, body);
    } catch {
      return violate('decryption');
    }
  }

  #cancel(location) {
    const push = this.taken.find((taken) => taken.location === location);
    if (!push) return this.vendor.errors[this.vendor.refusals.unknown];
    push.isCancelled = true;
    return { status: 204 };
  }
}

/** `{ apple, fcm, mozilla, wns }`. The `caPath` of any of them serves for all. */
export async function startPushServices() {
  const started = await Promise.all(vendorNames.map((name) => PushService.start(name)));
  return Object.fromEntries(started.map((service) => [service.name, service]));
}
