import { basicLoginOf } from '@belfry/outbound';
import { Problem } from '@belfry/protocol';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { Gateway, GatewayClient, Transport } from './gateway-client.ts';

export interface Offer {
  gateway: Gateway;
  transport: Transport;
}

interface Listing {
  /** Undefined while the gateway has never answered. */
  transports: Promise<Transport[] | undefined>;
  freshUntil: number;
}

const freshMs = 60_000;
const afterFailureMs = 1_000;

/** The gateways of `--gateway-upstream`, and the transports that they announce. */
export class Upstreams {
  readonly #gateways: Gateway[];
  readonly #client: GatewayClient;
  readonly #log: Logger;
  /**
   * By gateway and by the way that the question came. In a ring of gateways the answer depends on
   * that way, and a question that shared a pending one would wait for itself.
   */
  readonly #listings = new LRUCache<string, Listing>({ max: 256 });

  constructor(urls: readonly string[], client: GatewayClient, log: Logger) {
    this.#gateways = urls.map(gatewayAt);
    this.#client = client;
    this.#log = log;
  }

  /** What can be had now, in the order of the settings. */
  async offers(via: string[]): Promise<Offer[]> {
    const offers = await Promise.all(this.#gateways.map((one) => this.#offersOf(one, via)));
    return offers.flatMap((some) => some ?? []);
  }

  /** Throws a passing Problem if the transport may be that of a gateway that does not answer. */
  async find(transportUri: string, via: string[]): Promise<Offer | undefined> {
    let complete = true;
    for (const pending of this.#gateways.map((one) => this.#offersOf(one, via))) {
      const offers = await pending;
      const offer = offers?.find(({ transport }) => transport.uri === transportUri);
      if (offer) return offer;
      complete &&= offers !== undefined;
    }
    if (complete) return undefined;
    throw new Problem(
      'upstream_unavailable',
      'An upstream gateway does not answer, and "transport-uri" may be one of its own. Try again.',
      { retryAfterSeconds: 5 },
    );
  }

  async #offersOf(gateway: Gateway, via: string[]): Promise<Offer[] | undefined> {
    const key = [this.#gateways.indexOf(gateway), ...via].join();
    let listing = this.#listings.get(key);
    if (!listing || listing.freshUntil < performance.now()) {
      listing = this.#list(gateway, via, listing);
      this.#listings.set(key, listing);
    }
    return (await listing.transports)?.map((transport) => ({ gateway, transport }));
  }

  /** A gateway that fails keeps the transports that it last announced. */
  #list(gateway: Gateway, via: string[], previous: Listing | undefined): Listing {
    const listing: Listing = {
      freshUntil: Infinity,
      transports: this.#client.bootstrap(gateway, via).then(
        (transports) => {
          listing.freshUntil = performance.now() + freshMs;
          return transports;
        },
        (error: unknown) => {
          listing.freshUntil = performance.now() + afterFailureMs;
          if (error instanceof Problem && error.code === 'gateway_loop') return [];
          const upstream = gateway.url.origin;
          this.#log.warn({ upstream, err: error }, 'An upstream gateway lists no transports');
          return previous?.transports;
        },
      ),
    };
    return listing;
  }
}

/** A login in the URL becomes Basic credentials. */
function gatewayAt(text: string): Gateway {
  const url = new URL(text);
  const authorization = basicLoginOf(url);
  url.username = url.password = '';
  return { url, trusted: true, authorization };
}
