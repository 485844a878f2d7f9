import type { Delivery, Holder, Step } from '@belfry/delivery';
import { asProblem, idOf, ownPushToken, urgencies, type UrgencyName } from '@belfry/protocol';
import type { Logger } from 'pino';
import type { Answer } from '../answer.ts';
import { answerOfError, answerOfReply } from '../http/answers.ts';
import type { HttpClient } from '../http/client.ts';
import type { SubscriptionKeys } from './encrypt.ts';
import { Encryptor } from './encryptor.ts';
import { isRefusedSubject, type VapidSigner } from './vapid.ts';

interface OutgoingPush {
  to: SubscriptionKeys & { endpoint: string };
  content: Buffer | string;
  contentType?: string;
  /** Whole seconds. */
  ttl: number;
  urgency: UrgencyName;
  /** The service reads it, so it should be a hash: 32 characters of base64url at most. */
  topic?: string;
  /** For an endpoint at this Belfry: whom its message counts against, and how it is followed. */
  inside: { holder: Holder; receiptToken?: string; secret?: string; step?: Step };
}

interface WebPushOptions {
  http: HttpClient;
  delivery: Pick<Delivery, 'acceptor' | 'journal'>;
  /** Endpoints under this URL are Belfry's own. */
  ingressUrl: string;
  log: Logger;
  /** Tells the operator how to choose another subject. */
  remedy: string;
}

/** The most that Google takes. The others keep a message two days longer. */
const longestTtlSeconds = 28 * 86_400;
const untyped = 'application/octet-stream';

/** The application server of RFC 8030, 8291 and 8292. A push to this Belfry needs no request. */
export class WebPushClient {
  readonly #options: WebPushOptions;
  readonly #encryptor: Encryptor;
  readonly #used = new WeakSet<VapidSigner>();
  readonly #warnedOf = new Set<string>();

  constructor(options: WebPushOptions) {
    this.#options = options;
    this.#encryptor = new Encryptor(options.log);
  }

  /** Tries once, and never rejects. */
  send(push: OutgoingPush, signer: VapidSigner): Promise<Answer> {
    const pushToken = ownPushToken(push.to.endpoint, this.#options.ingressUrl);
    const sent = pushToken ? this.#accept(push, pushToken, signer) : this.#post(push, signer);
    return sent.catch(answerOfError);
  }

  async #post(push: OutgoingPush, signer: VapidSigner): Promise<Answer> {
    const { to, content, contentType = untyped, ttl, urgency, topic } = push;
    if (!this.#used.has(signer)) this.#checkSubject(signer);
    const url = new URL(to.endpoint);
    const headers = {
      authorization: signer.authorization(url.origin),
      'content-type': contentType,
      'content-encoding': 'aes128gcm',
      ttl: Math.min(ttl, longestTtlSeconds),
      urgency,
      ...(topic && { topic }),
      // Without it, Windows' service refuses a TTL of 0.
      ...(ttl === 0 && { 'x-wns-cache-policy': 'no-cache' }),
    };
    const body = await this.#encryptor.encrypt(to, content);
    const reply = await this.#options.http.post({ url, headers, body });
    const answer = answerOfReply(reply, url);
    // Apple refuses some valid Topics. A message that replaces nothing is better than none.
    const isTopic =
      topic && answer.result === 'refused' && answer.reason.includes('BadWebPushTopic');
    return isTopic ? this.#post({ ...push, topic: undefined }, signer) : answer;
  }

  async #accept(given: OutgoingPush, pushToken: string, signer: VapidSigner): Promise<Answer> {
    const { acceptor, journal } = this.#options.delivery;
    const { to, content, contentType = untyped, ttl, urgency, topic } = given;
    const { holder, receiptToken, secret, step } = given.inside;
    const push = {
      ...{ pushToken, ttl, topic, receiptToken, secret },
      urgency: urgencies[urgency],
      signedBy: signer.publicKey,
      wantsReceipt: receiptToken !== undefined,
      headers: { content_type: contentType, encoding: 'aes128gcm' },
      body: await this.#encryptor.encrypt(to, content),
    };
    try {
      await acceptor.checkFits(push);
      await acceptor.accept(push, holder, step);
    } catch (error) {
      journal.refused(idOf('push', pushToken), asProblem(error));
      throw error;
    }
    return { result: 'taken' };
  }

  #checkSubject(signer: VapidSigner): void {
    const { log, remedy } = this.#options;
    const { subject } = signer;
    this.#used.add(signer);
    if (!isRefusedSubject(subject) || this.#warnedOf.has(subject)) return;
    this.#warnedOf.add(subject);
    log.warn({ subject }, `Apple's push service refuses this VAPID subject. ${remedy}`);
  }
}
