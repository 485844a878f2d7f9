import type { UrgencyName } from '@belfry/protocol';
import type { Logger } from 'pino';
import type { Answer } from '../answer.ts';
import { answerOfError, answerOfReply } from '../http/answers.ts';
import type { HttpClient } from '../http/client.ts';
import { encrypt, type SubscriptionKeys } from './encrypt.ts';
import { isRefusedSubject, type VapidSigner } from './vapid.ts';

export interface OutgoingPush {
  to: SubscriptionKeys & { endpoint: string };
  content: Buffer | string;
  contentType?: string;
  /** Whole seconds. */
  ttl: number;
  urgency: UrgencyName;
  /** The service reads it, so it should be a hash: 32 characters of base64url at most. */
  topic?: string;
}

/** The most that Google takes. The others keep a message two days longer. */
const longestTtlSeconds = 28 * 86_400;

/** The application server of RFC 8030, 8291 and 8292, towards services other than this Belfry. */
export class WebPushClient {
  readonly #http: HttpClient;
  readonly #log: Logger;
  readonly #remedy: string;
  readonly #used = new WeakSet<VapidSigner>();
  readonly #warnedOf = new Set<string>();

  /** `remedy` tells the operator how to choose another subject. */
  constructor(http: HttpClient, log: Logger, remedy: string) {
    this.#http = http;
    this.#log = log;
    this.#remedy = remedy;
  }

  /** Tries once, and never rejects. */
  async send(push: OutgoingPush, signer: VapidSigner): Promise<Answer> {
    const { to, content, contentType = 'application/octet-stream', ttl, urgency, topic } = push;
    if (!this.#used.has(signer)) this.#checkSubject(signer);
    let answer: Answer;
    try {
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
      const body = encrypt(to, content);
      answer = answerOfReply(await this.#http.post({ url, headers, body }), url);
    } catch (error) {
      answer = answerOfError(error);
    }
    // Apple refuses some valid Topics. A message that replaces nothing is better than none.
    const isTopic =
      topic && answer.result === 'refused' && answer.reason.includes('BadWebPushTopic');
    return isTopic ? this.send({ ...push, topic: undefined }, signer) : answer;
  }

  #checkSubject(signer: VapidSigner): void {
    const { subject } = signer;
    this.#used.add(signer);
    if (!isRefusedSubject(subject) || this.#warnedOf.has(subject)) return;
    this.#warnedOf.add(subject);
    this.#log.warn({ subject }, `Apple's push service refuses this VAPID subject. ${this.#remedy}`);
  }
}
