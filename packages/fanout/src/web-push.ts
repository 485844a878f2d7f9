import type { Delivery, Holder } from '@belfry/delivery';
import { WebPushClient } from '@belfry/outbound';
import type { Answer, HttpClient, Identity, VapidSigner } from '@belfry/outbound';
import { ownPushToken } from '@belfry/protocol';
import type { Logger } from 'pino';
import { invalidField } from './fields.ts';
import type { Recipient } from './subscriber.ts';
import type { Wording } from './wording.ts';

interface WebPushOptions {
  identity: Identity;
  http: HttpClient;
  delivery: Delivery;
  /** Endpoints under this URL are Belfry's own. */
  ingressUrl: string;
  subject: string;
  log: Logger;
}

/** Tells a client through its push service, which may be this Belfry. */
export class WebPush {
  readonly #options: WebPushOptions;
  readonly #client: WebPushClient;
  readonly #signer: VapidSigner;

  constructor(options: WebPushOptions) {
    const remedy = 'Give --vapid-subject an address of yours.';
    this.#options = options;
    this.#client = new WebPushClient({ ...options, remedy });
    this.#signer = options.identity.signer(options.subject);
  }

  /** Refuses an endpoint that nothing could ever be sent to. */
  check(endpoint: string, field: string): void {
    const { ingressUrl, http } = this.#options;
    if (ownPushToken(endpoint, ingressUrl)) return;
    const url = new URL(endpoint);
    const isOurs = (url.origin + url.pathname).startsWith(`${ingressUrl}/`);
    if (isOurs) throw invalidField(field, 'a push URL');
    http.guard.check(url, field);
  }

  /** A message that Belfry itself stores counts against `holder`, who made the subscriber. */
  send(
    to: Recipient,
    topicId: string,
    wording: Wording,
    { ttl, holder }: { ttl: number; holder: Holder },
  ): Promise<Answer> {
    const { text: content, contentType, urgency, series } = wording;
    // The push service reads this header, so it tells nothing of the topic.
    const topic = series && this.#options.identity.idOf('series', topicId, series);
    const push = { to, content, contentType, ttl, urgency, topic, inside: { holder } };
    return this.#client.send(push, this.#signer);
  }
}
