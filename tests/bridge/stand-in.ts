import { verify } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority } from '../support/servers/authority.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';

let authority;

/** What the stand-ins for APNs and FCM share: a TLS port on loopback, a record and a script. */
export class StandIn {
  folder = scratchFolder();
  /** What it answered with 200, in order. Each has `deviceToken` and the payload's `data`. */
  taken = [];
  /** What it turned down by its own rules, and not because it was told to. */
  violations = [];
  /** Every request to send, whatever became of it. */
  requests = 0;
  inFlight = 0;
  mostInFlight = 0;
  /** Before each answer. */
  delayMs = 0;
  /** A benchmark replaces this, to keep nothing. */
  onTaken = (message) => void this.taken.push(message);
  url;
  caFile;
  #rules = [];
  #held = [];
  #sockets = new Set();
  #server;

  /**
   * Gives the next `times` valid requests, of one device or of any, this answer in the place of 200.
   * Returns a function that takes the order back.
   */
  answer(what, { times = Infinity, deviceToken = undefined, ...more } = {}) {
    const rule = { ...more, what, times, deviceToken };
    this.#rules.push(rule);
    return () => void (rule.times = 0);
  }

  /** Leaves requests unanswered until `release`. With `take`, each counts as taken at once. */
  hang(options = {}) {
    return this.answer('hang', options);
  }

  get held() {
    return this.#held.length;
  }

  /** Stops hanging, and answers what it holds. */
  release() {
    this.#rules = this.#rules.filter(({ what }) => what !== 'hang');
    for (const go of this.#held.splice(0)) go();
  }

  /** Forgets its orders and its record. */
  reset() {
    this.release();
    this.#rules = [];
    Object.assign(this, { taken: [], violations: [], requests: 0, mostInFlight: 0, delayMs: 0 });
  }

  takenFor(deviceToken) {
    return this.taken.filter((message) => message.deviceToken === deviceToken);
  }

  /** Cuts every connection, with no goodbye. */
  cut() {
    for (const socket of this.#sockets) socket.destroy();
  }

  get connections() {
    return this.#sockets.size;
  }

  async close() {
    if (!this.#server.listening) return;
    const closed = once(this.#server, 'close');
    this.#server.close();
    this.cut();
    await closed;
  }

  /** After `close`, on the same port. */
  async reopen() {
    await once(this.#server.listen(Number(new URL(this.url).port), '127.0.0.1'), 'listening');
  }

  write(name, text) {
    const path = join(this.folder, name);
    writeFileSync(path, text);
    return path;
  }

  async listen(makeServer) {
    if (!authority) {
      const own = new Authority();
      const { cert, key } = own.issue();
      authority = { ca: own.ca, cert: readFileSync(cert), key: readFileSync(key) };
    }
    this.caFile = this.write('ca.pem', authority.ca);
    this.#server = makeServer({ cert: authority.cert, key: authority.key });
    this.#server.on('connection', (socket) => {
      this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket)));
    });
    await once(this.#server.listen({ port: 0, host: '127.0.0.1', backlog: 2_048 }), 'listening');
    this.url = `https://127.0.0.1:${this.#server.address().port}`;
    onRelease(() => this.close());
    return this;
  }

  /** Counts a request until `closing` closes, and gives its body to `use`. */
  receive(request, closing, use) {
    this.requests++;
    this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
    closing.once('close', () => this.inFlight--);
    readBody(request, use);
  }

  /** Calls `respond` for a valid message: with the rule that says how, or with nothing for 200. */
  decide(message, respond, isDisowned = () => false) {
    const rule = this.#rules.find(
      ({ times, deviceToken = message.deviceToken }) =>
        times > 0 && deviceToken === message.deviceToken,
    );
    if (rule) rule.times--;
    const take = () => {
      if (isDisowned()) return;
      if (!rule?.take) this.onTaken(message);
      respond(undefined);
    };
    if (rule?.take) this.onTaken(message);
    if (rule?.what === 'hang') return void this.#held.push(take);
    const go = rule ? () => respond(rule) : take;
    if (this.delayMs > 0) setTimeout(go, this.delayMs);
    else go();
  }
}

export function expectNoViolations(...standIns) {
  expect(standIns.flatMap(({ violations }) => violations)).toEqual([]);
}

export function readBody(request, use) {
  const chunks = [];
  request.on('error', () => undefined);
  request.on('data', (chunk) => chunks.push(chunk)).on('end', () => use(Buffer.concat(chunks)));
}

export function objectIn(text) {
  try {
    const value = JSON.parse(text);
    return value?.constructor?.name === 'Object' ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The header and claims of a JWT, if the public key that `keyOf` picks has signed it. */
export function verifiedJwt(jwt, algorithm, keyOf) {
  const parts = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(jwt)?.slice(1);
  if (!parts) return undefined;
  const [header, claims, signature] = parts.map((part) => Buffer.from(part, 'base64url'));
  const found = { header: objectIn(header), claims: objectIn(claims) };
  const key = found.header?.alg === algorithm && found.claims && keyOf(found.header);
  const signed = Buffer.from(`${parts[0]}.${parts[1]}`);
  const isSound = key && verify('sha256', signed, { key, dsaEncoding: 'ieee-p1363' }, signature);
  return isSound ? found : undefined;
}
