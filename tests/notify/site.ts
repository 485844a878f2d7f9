// A Belfry with push services to send to, and apps that call its API as a site's server would.
import { newApiKey } from '@belfry/protocol';
import { call } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { PushService } from '../support/push-services/push-service.ts';
import { until } from '../support/wait.ts';
import { Contract } from './contract.ts';

export const states = [
  'pending',
  'sent',
  'delivered',
  'opened',
  'expired',
  'gone',
  'failed',
  'replaced',
  'cancelled',
];

/** Counts with every state, and 0 for those that are not given. */
export function countsOf(some) {
  return { ...Object.fromEntries(states.map((state) => [state, 0])), ...some };
}

export function userPath(user, rest = '') {
  return `/users/${encodeURIComponent(user)}${rest}`;
}

const usualDetails = { site: 'https://shop.example.org', subject: 'mailto:push@example.org' };

/** One app's view of the API. */
export class Site {
  /** `node` runs notify. `app` has `apiKey` and `vapidPublicKey`. */
  constructor(deployment, node, app) {
    Object.assign(this, { deployment, node, http: new Http(deployment), ...app });
  }

  /** Makes an app through a node's control port, as `app create` does. */
  static async create(deployment, node, name, details = usualDetails) {
    const { apiKey, keyId } = newApiKey();
    const created = await call(node, 'CreateApp', { name, keyId, ...details });
    return new Site(deployment, node, { name, apiKey, ...created });
  }

  /**
   * Every call of the API goes through here. A `body` that is no string or Buffer is sent as JSON,
   * and a `key` of null sends none. The path is sent as it is given. It throws if the answer is not
   * as the OpenAPI document describes it.
   */
  async call(
    method,
    path,
    body = undefined,
    { headers = {}, key = this.apiKey, node = this.node } = {},
  ) {
    this.contract ??= await this.#readContract(node);
    const isJson = body !== undefined && typeof body !== 'string' && !Buffer.isBuffer(body);
    const response = await this.http.h2(method, node.origin, {
      headers: {
        ':path': `/api/v1${path}`,
        ...(key !== null && { authorization: `Bearer ${key}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: isJson ? JSON.stringify(body) : body,
    });
    const hasJson = /json/.test(response.headers['content-type'] ?? '') && response.text !== '';
    const answer = { ...response, json: hasJson ? JSON.parse(response.text) : undefined };
    const sent = isJson ? JSON.parse(JSON.stringify(body)) : undefined;
    const breach = this.contract.breachOf({ method, path, sent }, answer);
    if (!breach) return answer;
    throw new Error(`${method} ${path} got ${answer.status}, and ${breach}: ${answer.text}`);
  }

  async #readContract({ origin }) {
    const { text } = await this.http.h2('GET', `${origin}/api/v1/openapi.json`);
    return new Contract(JSON.parse(text));
  }

  /** The JSON of an answer that must have this status. */
  async ask(status, method, path, body = undefined, options = {}) {
    const response = await this.call(method, path, body, options);
    if (response.status === status) return response.json;
    throw new Error(`${method} ${path} got ${response.status}: ${response.text}`);
  }

  /** Gives a user a new subscription at a push service. Returns that, with its `id` hidden from JSON. */
  async subscribe(user, service) {
    const subscription = service.subscribe(this.vapidPublicKey);
    const { id } = await this.ask(201, 'POST', userPath(user, '/subscriptions'), subscription);
    return Object.defineProperty(subscription, 'id', { value: id });
  }

  /** Returns the notification's id. `to` may also be one user's id. */
  async notify(to, content = {}, options = {}) {
    const audience = typeof to === 'string' ? { users: [to] } : to;
    const body = { to: audience, ...(!('payload' in content) && { body: 'Hello' }), ...content };
    return (await this.ask(202, 'POST', '/notifications', body, options)).id;
  }

  static reportPathOf({ json }) {
    return json.notification.data.belfry.report.split('/api/v1')[1];
  }

  /** As the browser that has got this push. */
  report(push, event, options = {}) {
    return this.ask(204, 'POST', Site.reportPathOf(push), { event }, { key: null, ...options });
  }

  read(id) {
    return this.ask(200, 'GET', `/notifications/${id}`);
  }

  /** The notification, once it has all its deliveries and none is pending. */
  done(id) {
    return until(async () => {
      const notification = await this.read(id);
      return notification.state === 'done' && notification;
    }, 'the notification to be done');
  }

  /** The notification, once its counts are these and 0 otherwise. */
  counted(id, some) {
    const wanted = countsOf(some);
    return until(
      async () => {
        const notification = await this.read(id);
        return (
          states.every((state) => notification.counts[state] === wanted[state]) && notification
        );
      },
      `the counts ${JSON.stringify(some)}`,
    );
  }

  /** All items of a list, through all its pages. */
  async all(path, query = {}) {
    const items = [];
    for (let after; ;) {
      const page = await this.ask(
        200,
        'GET',
        `${path}?${new URLSearchParams({ ...query, ...after })}`,
      );
      items.push(...page.items);
      if (page.next === null) return items;
      after = { after: page.next };
    }
  }

  deliveries(id, query = {}) {
    return this.all(`/notifications/${id}/deliveries`, query);
  }
}

/**
 * A Belfry that may send to the stand-ins, with one app. `split` has two nodes that run notify
 * alone. Returns `{ deployment, nodes, site, service }`, where `service` stands in for FCM.
 */
export async function deployNotify(topology = 'single', settings = {}, options = {}) {
  const service = await PushService.start('fcm');
  const deployment = await deploy(
    topology,
    { outboundAllow: '127.0.0.1', ...settings },
    {
      counts: { ingress: 1, connection: 1, receipt: 1, notify: 2 },
      ...options,
      env: { NODE_EXTRA_CA_CERTS: service.caPath, ...options.env },
    },
  );
  const nodes = deployment.notify.length > 0 ? deployment.notify : deployment.ingress;
  return { deployment, nodes, service, site: await Site.create(deployment, nodes[0], 'shop') };
}

/** Checks a refusal that names a field, in `field` and in a detail that says what is expected. */
export function expectFieldProblem(response, field, remedy, status = 400) {
  expect({ status: response.status, field: response.json?.field }).toEqual({ status, field });
  expect(response.json.detail).toContain(JSON.stringify(field));
  expect(response.json.detail).toMatch(remedy);
}
