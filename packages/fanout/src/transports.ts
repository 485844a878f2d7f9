import type { Answer, Guard, Identity } from '@belfry/outbound';
import { Problem, quoted } from '@belfry/protocol';
import type { Holder } from '@belfry/store';
import { parseClientData } from './client-data.ts';
import { invalidField, parseUrl, refreshIntervalSeconds } from './fields.ts';
import type { GatewayClient, SubscribeRequest, Transport } from './gateway-client.ts';
import type { Change } from './sql/topic-changes.ts';
import type { Membership } from './sql/topic-subscribers.ts';
import { events, type GatewayAddress } from './subscriber.ts';
import type { Topics } from './topics.ts';
import type { Offer, Upstreams } from './upstreams.ts';
import type { WebPush } from './web-push.ts';
import { greetingsOf } from './wording.ts';

interface TransportParts {
  identity: Identity;
  topics: Topics;
  webPush: WebPush;
  guard: Guard;
  client: GatewayClient;
  upstreams: Upstreams;
}

/** A request, and who made it. */
type Subscribing = SubscribeRequest & { holder: Holder };

/** The draft's ways to a client: Web Push from here, an upstream gateway, or one that it brings. */
export class Transports {
  readonly own: Transport;
  readonly #parts: TransportParts;

  constructor(ownUri: string, parts: TransportParts) {
    const data = { protocol: 'web-push', 'vapid-public-key': parts.identity.publicKey };
    this.own = { uri: ownUri, refreshInterval: refreshIntervalSeconds, data };
    this.#parts = parts;
  }

  /** Its own first, and each URI once. */
  async list(via: string[]): Promise<Transport[]> {
    const offers = await this.#parts.upstreams.offers(via);
    const all = [this.own, ...offers.map(({ transport }) => transport)];
    return all.filter(({ uri }, index) => all.findIndex((one) => one.uri === uri) === index);
  }

  /** `mayBring` lets a URI that nobody announced name a gateway of the client's (section 8.1). */
  async subscribe(scope: string, request: Subscribing, mayBring: boolean): Promise<void> {
    if (request.transportUri === this.own.uri) return this.#subscribeHere(scope, request);
    const offer = await this.#parts.upstreams.find(request.transportUri, request.via);
    if (offer) return this.#subscribeUpstream(scope, request, offer);
    if (mayBring) return this.#subscribeBrought(scope, request);
    throw new Problem(
      'transport_refused',
      `"transport-uri" must be one that the bootstrap lists, not ${quoted(request.transportUri)}.`,
    );
  }

  async forward(address: GatewayAddress, topic: string, change: Change): Promise<Answer> {
    const { client, upstreams } = this.#parts;
    if (address.kind === 'gateway') {
      return client.push({ url: new URL(address.pushUrl), trusted: false }, topic, change);
    }
    const gateway = (await upstreams.find(address.transportUri, []))?.gateway;
    if (!gateway)
      return { result: 'busy', scope: 'endpoint', reason: 'no upstream has the transport' };
    const url = new URL(address.pushUrl ?? gateway.url);
    // The settings may have changed since, and credentials go only to the origin that they are for.
    const target = url.origin === gateway.url.origin ? { ...gateway, url } : gateway;
    return client.push(target, topic, change);
  }

  async #subscribeHere(scope: string, request: Subscribing): Promise<void> {
    const { identity, topics, webPush } = this.#parts;
    const { recipient, ...wishes } = parseClientData(request.clientData);
    checkExpiry(request, this.own);
    webPush.check(recipient.endpoint, '"client-data.endpoint"');
    // With the keys in the id, the endpoint alone can neither change nor end a subscription.
    const id = identity.idOf('client', scope, recipient.endpoint, recipient.p256dh, recipient.auth);
    const greetings = greetingsOf(request.topics);
    const memberships = request.topics.map((topic) => ({
      ...topics.membership(scope, topic, id),
      greeting: greetings.find(({ subscribed }) => subscribed[0] === topic),
    }));
    await topics.subscribe(memberships, {
      ...wishes,
      address: { kind: 'dav-push', ...recipient },
      events: events.any,
      expiresAt: request.expiresAt,
      holder: request.holder,
    });
  }

  async #subscribeUpstream(scope: string, request: Subscribing, offer: Offer): Promise<void> {
    const { gateway, transport } = offer;
    checkExpiry(request, transport);
    // The upstream knows all scopes as one application server, so a topic there is only one's.
    const memberships = this.#mapEntries(scope, request, gateway.url.href);
    await this.#parts.topics.whileClaimed(memberships, async () => {
      const url = await this.#parts.client.subscribe(gateway, request);
      const differs = url.origin === gateway.url.origin && url.href !== gateway.url.href;
      const address = { transportUri: transport.uri, pushUrl: differs ? url.href : undefined };
      await this.#map(memberships, request, { kind: 'upstream', ...address });
    });
  }

  async #subscribeBrought(scope: string, request: Subscribing): Promise<void> {
    const { client, guard } = this.#parts;
    const gateway = { url: parseUrl(request.transportUri, 'transport-uri'), trusted: false };
    guard.check(gateway.url, '"transport-uri"');
    const transport = chosenOf(await client.bootstrap(gateway, request.via), request.transportUri);
    checkExpiry(request, transport);
    const url = await client.subscribe(gateway, { ...request, transportUri: transport.uri });
    const field = 'The "push-url" of the gateway at "transport-uri"';
    guard.check(parseUrl(url.href, 'push-url'), field);
    const memberships = this.#mapEntries(scope, request, url.href);
    await this.#map(memberships, request, { kind: 'gateway', pushUrl: url.href });
  }

  /** The draft's map of topics to gateways: a gateway is a subscriber like any other. */
  #mapEntries(scope: string, request: SubscribeRequest, gateway: string): Membership[] {
    const { identity, topics } = this.#parts;
    return request.topics.map((topic) =>
      topics.membership(scope, topic, identity.idOf('gateway', gateway, topic)),
    );
  }

  #map(
    entries: Membership[],
    { expiresAt, holder }: Subscribing,
    to: GatewayAddress,
  ): Promise<void> {
    const terms = { minPriority: 0, events: events.any, expiresAt, holder, neverShorten: true };
    return this.#parts.topics.subscribe(entries, { ...terms, address: to });
  }
}

function checkExpiry({ expiresAt }: SubscribeRequest, { refreshInterval }: Transport): void {
  if (expiresAt <= Date.now() + refreshInterval * 1000) return;
  throw invalidField('expires', `at most ${refreshInterval} seconds ahead, the "refresh-interval"`);
}

/** The URL may be a transport's with a token after it, or just that of a gateway with only one. */
function chosenOf(transports: Transport[], url: string): Transport {
  const chosen =
    transports.find(({ uri }) => uri === url) ??
    transports.find(({ uri }) => url.startsWith(`${uri}/`)) ??
    (transports.length === 1 ? transports[0] : undefined);
  if (chosen) return chosen;
  throw new Problem('transport_refused', 'The gateway at "transport-uri" lists no such transport.');
}
