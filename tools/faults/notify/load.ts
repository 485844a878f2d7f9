import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Site } from '../../../tests/notify/site.ts';
import { call } from '../../../tests/support/belfry/control.ts';
import { WebhookReceiver } from '../../../tests/support/push-services/webhook-receiver.ts';
import { inParallel, until } from '../../../tests/support/wait.ts';
import { pick } from '../seeded.ts';
import { NotifyLedger } from './ledger.ts';

const refusal = { status: 400, body: 'Refused on purpose' };

/** A new app with its users, their browsers and its webhook, which all tell one ledger what they see. */
export class NotifyLoad {
  /** The ids of the subscriptions, by endpoint. */
  #ids = new Map();
  #reports = [];

  static async create(rig, random, size) {
    const [site, receiver] = await Promise.all([
      Site.create(rig.deployment, rig.nodes[0], randomUUID()),
      WebhookReceiver.start({ hasHttp2: true }),
    ]);
    const ledger = new NotifyLedger(new Map());
    const load = Object.assign(new NotifyLoad(), { rig, random, site, receiver, ledger });
    receiver.secret = (await site.ask(200, 'PUT', '/webhook', { url: receiver.url })).secret;
    receiver.onTaken = (id, event) => ledger.received(id, event);
    for (const service of rig.services) {
      service.reset();
      service.onTaken = (push) => load.#pushed(push);
    }
    await load.#subscribe(size);
    return load;
  }

  /** Returns its entry in the ledger, once it is accepted. Without a `user`, it is for all. */
  async send(user = undefined, mayEnd = []) {
    const all = [...this.ledger.subscriptions];
    const audience = all.filter(([, one]) => !user || one.user === user).map(([id]) => id);
    const entry = this.ledger.asked(this.ledger.notifications.size, audience, mayEnd);
    const body = { to: user ? { users: [user] } : { all: true }, body: `${entry.number}` };
    const headers = { 'idempotency-key': `${entry.number}` };
    const { id } = await this.insist(202, 'POST', '/notifications', body, { headers });
    return Object.assign(entry, { id, acceptedAt: performance.now() });
  }

  anyUser() {
    return pick([...this.ledger.subscriptions.values()], this.random).user;
  }

  /** Asks any node, until one has answered with something other than 503. */
  async insist(status, method, path, body = undefined, options = {}) {
    const attempt = async () => {
      const node = pick(this.rig.nodes, this.random);
      const asked = this.site.call(method, path, body, { ...options, node }).catch((error) => {
        if (/ got \d+, and /.test(error.message)) throw error;
      });
      const answer = await Promise.race([asked, sleep(3_000, undefined, { ref: false })]);
      return answer?.status !== 503 && answer;
    };
    const answer = await until(attempt, `an answer to ${method} ${path}`, 120_000);
    if (answer.status !== status) throw new Error(`${path} got ${answer.status}: ${answer.text}`);
    return answer.json;
  }

  async reported() {
    while (this.#reports.length > 0) await Promise.all(this.#reports.splice(0));
  }

  /** One in twenty is dead, and one in twenty is refused. */
  async #subscribe(size) {
    const { rig, site, ledger } = this;
    const kinds = new Map();
    const rows = Array.from({ length: size }, (_, index) => {
      const service = pick(rig.services, this.random);
      const subscription = service.subscribe(site.vapidPublicKey);
      const kind = { 1: 'dead', 2: 'refused' }[index % 20] ?? 'healthy';
      if (kind === 'dead') service.unsubscribe(subscription);
      if (kind === 'refused') service.answer(refusal, { to: subscription });
      kinds.set(subscription.endpoint, kind);
      return { user: `user ${index >> 1}`, endpoint: subscription.endpoint, ...subscription.keys };
    });
    await inParallel(Math.ceil(size / 500), 1, (page) => {
      const request = { name: site.name, rows: rows.slice(page * 500, page * 500 + 500) };
      return call(rig.nodes[0], 'ImportSubscriptions', request);
    });
    const stored = await rig.deployment.sql(
      `select belfry.hex(s.id) as id, user_id as user, endpoint
       from belfry.notify_subscriptions s join belfry.notify_apps a on a.id = app_id where name = $1`,
      [site.name],
    );
    for (const { id, user, endpoint } of stored) {
      this.#ids.set(endpoint, id);
      ledger.subscriptions.set(id, { user, kind: kinds.get(endpoint) });
    }
  }

  /** A browser reports a push once, however often it comes. Some are off, and a few are clicked. */
  #pushed(push) {
    const [number, id] = [Number(push.json.notification.body), this.#ids.get(push.endpoint)];
    this.ledger.pushed(number, id);
    if (this.ledger.traceOf(number, id).pushes.length > 1) return;
    const events = ['delivered', 'opened'].slice(0, pick([0, 0, 0, 1, 1, 2], this.random));
    const report = async () => {
      for (const event of events) {
        await this.insist(204, 'POST', Site.reportPathOf(push), { event }, { key: null });
        this.ledger.reported(number, id, event);
      }
    };
    this.#reports.push(report().catch(({ message }) => this.ledger.complain(message)));
  }
}
