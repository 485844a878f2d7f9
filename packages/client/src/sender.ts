import { fieldValue, formatLink, relations } from '@belfry/protocol';
import { LRUCache } from 'lru-cache';
import { linkOf, locationOf, refusalOf, succeeded, type Answer } from './answer.ts';
import type { Request } from './channel.ts';
import { Connections } from './connections.ts';
import { PushError } from './push-error.ts';
import { defaultTtl, pushRequest } from './push-request.ts';
import { ReceiptSubscription, unknown } from './receipt-subscription.ts';
import type { Receipt, Recipient, SenderOptions, SendOptions, SentMessage } from './types.ts';

interface Posted {
  answer: Answer;
  receipts?: ReceiptSubscription;
}

/** The time that a service is given, after the TTL, to report that a message expired. */
const expiryNoticeMs = 60_000;
const maxOrigins = 1_000;

/** An application server. It sends to any push service. */
export class Sender {
  readonly #connections: Connections;
  readonly #vapid: SenderOptions['vapid'];
  /** By the origin of the endpoint. Pending while a first message finds out what there is. */
  readonly #receipts = new LRUCache<string, Promise<ReceiptSubscription | undefined>>({
    max: maxOrigins,
  });
  /** Those with a receipt still to come, which may include some that are no longer linked to. */
  readonly #awaiting = new Map<Promise<Receipt>, ReceiptSubscription>();

  constructor(options: SenderOptions = {}) {
    this.#connections = new Connections(options);
    this.#vapid = options.vapid;
  }

  /** Resolves when the service has taken the message. Empty content is sent as no body. */
  async send(
    recipient: Recipient,
    content: string | Uint8Array = '',
    options: SendOptions = {},
  ): Promise<SentMessage> {
    const request = pushRequest(recipient, content, options, this.#vapid);
    const { answer, receipts } = await this.#connections.retry<Posted>(wasNotTaken, async () =>
      options.receipt ? this.#postForReceipt(request) : { answer: await this.#post(request) },
    );
    const location = locationOf(answer);
    const echoed = fieldValue(answer.headers, 'ttl') ?? '';
    const ttl = /^\d+$/.test(echoed) ? Number(echoed) : (options.ttl ?? defaultTtl);
    const sent = { status: answer.status, location: location?.href, ttl };
    if (!receipts || !location) {
      const reason = options.receipt ? 'The service gives no receipt.' : 'None was asked for.';
      return { ...sent, receipt: Promise.resolve(unknown(reason)) };
    }
    const timeoutMs = options.receiptTimeoutMs ?? ttl * 1000 + expiryNoticeMs;
    const receipt = receipts.receiptOf(location, timeoutMs);
    this.#awaiting.set(receipt, receipts);
    void receipt.then(() => this.#awaiting.delete(receipt));
    return { ...sent, receipt };
  }

  /** Ends all requests, makes awaited receipts `unknown`, and removes the receipt subscriptions. */
  async close(): Promise<void> {
    // A pending entry loses the race, and its request is ended below.
    const known = [...this.#receipts.values()].map((one) => Promise.race([one, Promise.resolve()]));
    const all = new Set([...this.#awaiting.values(), ...(await Promise.all(known))]);
    this.#receipts.clear();
    for (const receipts of all) receipts?.abandon('The sender was closed.');
    await Promise.all([...all].map(async (receipts) => receipts?.remove()));
    this.#connections.close();
    for (const receipts of this.#awaiting.values()) receipts.abandon('The sender was closed.');
  }

  async #post(request: Request): Promise<Answer> {
    const answer = await this.#connections.exchange(request);
    if (!succeeded(answer)) throw refusalOf(answer);
    return answer;
  }

  /** RFC 8030 section 5.1. */
  async #postForReceipt(request: Request, mayRenew = true): Promise<Posted> {
    const { origin } = request.url;
    const entry = this.#receipts.get(origin);
    if (!entry) {
      // Messages sent meanwhile wait for this one, so that all share its receipt subscription.
      const first = this.#postLinked(request, undefined);
      const receipts = first.then((posted) => posted.receipts);
      receipts.catch(() => this.#receipts.delete(origin));
      this.#receipts.set(origin, receipts);
      return first;
    }
    let linked: ReceiptSubscription | undefined;
    try {
      linked = await entry;
    } catch (cause) {
      // After a refusal another message can be the first; a service that is away fails them all.
      if (!(cause instanceof PushError) || wasNotTaken(cause)) throw cause;
      if (cause.status === undefined) throw new PushError('unreachable', cause.message, { cause });
      return this.#postForReceipt(request, mayRenew);
    }
    try {
      const posted = await this.#postLinked(request, linked);
      // A service may answer with another receipt subscription than the one linked to.
      if (posted.receipts && posted.receipts !== linked) {
        this.#receipts.set(origin, Promise.resolve(posted.receipts));
      }
      return posted;
    } catch (error) {
      const invalid = error instanceof PushError && error.code === 'receipt_subscription_invalid';
      if (!invalid || !mayRenew) throw error;
      if (this.#receipts.get(origin) === entry) this.#receipts.delete(origin);
      return this.#postForReceipt(request, false);
    }
  }

  async #postLinked(request: Request, linked: ReceiptSubscription | undefined): Promise<Posted> {
    const link = linked && { link: formatLink(linked.url, relations.receipt) };
    const answer = await this.#post({ ...request, headers: { ...request.headers, ...link } });
    const url = answer.status === 202 ? linkOf(answer, relations.receipt) : undefined;
    if (!url) return { answer };
    if (url === linked?.url) return { answer, receipts: linked };
    return { answer, receipts: new ReceiptSubscription(this.#connections, url) };
  }
}

/**
 * Only then can a message be sent again with no risk that it arrives twice. 406 is how Windows'
 * service throttles.
 */
function wasNotTaken({ kind, status }: PushError): boolean {
  return kind === 'unreachable' || status === 406 || status === 429 || status === 503;
}
