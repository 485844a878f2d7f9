import type { Delivery, Holder } from '@belfry/delivery';
import { encrypt, WebPushClient } from '@belfry/outbound';
import type { Answer, HttpClient, Identity, VapidSigner } from '@belfry/outbound';
import { asProblem, idOf, ownPushToken, urgencies } from '@belfry/protocol';
import type { Logger } from 'pino';
import { invalidField } from './fields.ts';
import type { Recipient } from './subscriber.ts';
import type { Wording } from './wording.ts';

interface WebPushOptions {
  identity: Identity;
  http: HttpClient;
  acceptor: Delivery['acceptor'];
  journal: Delivery['journal'];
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
    const { identity, http, subject, log } = options;
    this.#options = options;
    this.#client = new WebPushClient(http, log, 'Give --vapid-subject an address of yours.');
    this.#signer = identity.signer(subject);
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
  async send(
    to: Recipient,
    topicId: string,
    wording: Wording,
    { ttl, holder }: { ttl: number; holder: Holder },
  ): Promise<Answer> {
    const { identity, acceptor, journal, ingressUrl } = this.#options;
    const { text: content, contentType, urgency, series } = wording;
    // The push service reads this header, so it tells nothing of the topic.
    const topic = series && identity.idOf('series', topicId, series);
    const pushToken = ownPushToken(to.endpoint, ingressUrl);
    if (!pushToken) {
      return this.#client.send({ to, content, contentType, ttl, urgency, topic }, this.#signer);
    }
    const push = {
      pushToken,
      ttl,
      urgency: urgencies[urgency],
      topic,
      signedBy: identity.publicKey,
      wantsReceipt: false,
      headers: { content_type: contentType, encoding: 'aes128gcm' },
      body: encrypt(to, content),
    };
    await acceptor.accept(push, holder).catch((error: unknown) => {
      journal.refused(idOf('push', pushToken), asProblem(error));
      throw error;
    });
    return { result: 'taken' };
  }
}
