import { at, Http, linkOf } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { inParallel, until } from '../support/wait.ts';

export const withReceipt = { prefer: 'respond-async' };
export const twoIngresses = { counts: { ingress: 2, connection: 1, receipt: 1 } };
/** Only what is stored is to limit anybody. */
export const unpaced = { pushRate: 0, subscribeRate: 0 };

export function linking(receipts) {
  return { ...withReceipt, link: `<${receipts}>; rel="urn:ietf:params:push:receipt"` };
}

/** Connects from one loopback address. With `forwardedFor` it is a proxy that speaks for that. */
export class Client extends Http {
  constructor(deployment, address, forwardedFor = undefined) {
    super(deployment);
    this.address = address;
    this.source = { localAddress: address, family: 4 };
    this.forwarding = forwardedFor ? { 'x-forwarded-for': forwardedFor } : {};
  }

  connect(url, options = {}) {
    return super.connect(url, { ...this.source, ...options });
  }

  h2(method, url, options = {}) {
    const headers = { ...this.forwarding, ...options.headers };
    return super.h2(method, url, { ...options, headers });
  }

  greet(hello = {}, path = '/') {
    return Socket.greet(this.deployment, hello, { path, ...this.source });
  }

  /** The answer as it is, which `subscribe` does not give for a refusal. */
  async trySubscribing() {
    const answer = await this.h2('POST', `${this.deployment.connection[0].origin}/subscribe`);
    return { ...answer, push: linkOf(answer.headers, 'push') };
  }

  /** Sends `count` at once, over all ingress nodes. Returns the answers by what became of them. */
  async burst(push, count, body = '', headers = {}) {
    const { ingress } = this.deployment;
    const answers = await inParallel(count, count, (n) =>
      this.send(at(ingress[n % ingress.length], push), body, headers),
    );
    return {
      taken: answers.filter(({ status }) => status < 300),
      refused: answers.filter(({ status }) => status >= 300),
    };
  }
}

/** `belfry_resource_<name>` of a node, by resource. */
export async function gauges(node, name) {
  const text = await (await fetch(`${node.admin}/metrics`)).text();
  const pattern = new RegExp(`^belfry_resource_${name}\\{.*?resource="(\\w+)".*\\} (\\S+)$`, 'gm');
  return Object.fromEntries([...text.matchAll(pattern)].map(([, key, value]) => [key, +value]));
}

/** Removes all that is stored, and waits until every node has seen that. */
export async function empty(deployment) {
  const tables = ['messages', 'receipts', 'receipt_subscriptions', 'subscriptions', 'sets'];
  const all = ['topic_subscribers', 'notifications', ...tables];
  await deployment.sql(all.map((table) => `delete from belfry.${table}`).join(';'));
  for (const node of deployment.nodes) {
    await until(async () => (await gauges(node, 'used')).bytes === 0, 'an empty store');
  }
}
