import { isUtf8 } from 'node:buffer';
import { setTimeout as sleep } from 'node:timers/promises';
import { notFound } from '@belfry/delivery';
import type { Holder, Outlet, Scope, ScopeKind, Subscriber } from '@belfry/delivery';
import { asProblem, idOf, parseMessageId, prefixes, Problem, pushUrl } from '@belfry/protocol';
import { urgencies, type Message, type Receipt } from '@belfry/protocol';
import { consoleClient, type ConsoleContext } from './context.ts';
import { readLocalCa } from './local-ca.ts';
import type { PageSocket } from './page-socket.ts';

const greeting = 'Subscribed. This first message is from the console itself.';
const retryMs = 1_000;

/**
 * One page's subscription and receipt subscription, which last as long as its socket. The page
 * names neither, and is never told the token that receives, so it can reach no others.
 */
export class Trial {
  readonly #context: ConsoleContext;
  readonly #page: PageSocket;
  /** What has been made in the database, and so has to be removed. */
  readonly #made: [ScopeKind, string][] = [];
  /** Acknowledgements that the page may still send, which bounds the work that it can cause. */
  #owed = 0;

  constructor(context: ConsoleContext, page: PageSocket) {
    this.#context = context;
    this.#page = page;
  }

  /** Resolves once the page has gone and nothing of it is left, or the node is `closing`. */
  async run(token: string, closing: AbortSignal): Promise<void> {
    try {
      await this.#serve(await this.#admit(token));
    } catch (error) {
      if (!(error instanceof Problem)) this.#context.log.error({ err: error }, 'A request failed');
      this.#page.end(asProblem(error).message);
    }
    for (const [kind, id] of this.#made) await this.#remove(kind, id, closing);
  }

  /** Asks all that `POST /subscribe` asks. */
  async #admit(token: string): Promise<Subscriber> {
    const { gate, holders, subscriptions } = this.#context.delivery;
    const invitationId = await gate.admit(gate.passOf(token));
    const holder = holders.of(consoleClient);
    if (subscriptions.pace(holder) === 0) return { holder, invitationId };
    throw new Problem('rate_limited', 'The console is subscribing too fast. Try again later.');
  }

  async #serve(subscriber: Subscriber): Promise<void> {
    const { delivery, origins } = this.#context;
    const { pushToken, setToken } = await delivery.subscriptions.subscribe(subscriber, undefined);
    this.#made.push(['set', idOf('set', setToken)]);
    const receiptToken = await this.#greet(pushToken, subscriber.holder);
    this.#made.push(['receipts', idOf('receipt', receiptToken)]);
    const [messages, receipts] = await Promise.all([
      this.#find('subscription', idOf('push', pushToken)),
      this.#find('receipts', idOf('receipt', receiptToken)),
    ]);

    this.#page.send({
      type: 'subscribed',
      push: pushUrl(origins, pushToken),
      receipts: origins.receipt + prefixes.receiptSubscription + receiptToken,
      localCa: (await readLocalCa(this.#context)) !== undefined,
    });
    const options = { mode: 'shared', minUrgency: 0, client: consoleClient } as const;
    const toMessages = this.#outlet((message: Message) => this.#sendMessage(message));
    const toReceipts = this.#outlet((receipt: Receipt) => this.#sendReceipt(receipt));
    const mailboxes = [
      delivery.mailboxes.openMessages(messages, toMessages, options),
      delivery.mailboxes.openReceipts(receipts, toReceipts, options),
    ];
    this.#page.onAcknowledge = (id): void => this.#acknowledge(messages, id);
    this.#page.onWritten = (): void => {
      for (const mailbox of mailboxes) mailbox.resume();
    };
    await this.#page.ended;
    for (const mailbox of mailboxes) mailbox.close();
  }

  /**
   * Only a push makes a receipt subscription (RFC 8030 section 5.1). A sender that links this one
   * has its receipts written where the page reads them.
   */
  async #greet(pushToken: string, holder: Holder): Promise<string> {
    const push = {
      pushToken,
      ttl: 60,
      urgency: urgencies.normal,
      wantsReceipt: true,
      headers: {},
      body: Buffer.from(greeting),
    };
    const accepted = await this.#context.delivery.acceptor.accept(push, holder);
    if (!accepted?.receiptToken) throw new Error('A push was given no receipt subscription');
    return accepted.receiptToken;
  }

  async #find(kind: ScopeKind, id: string): Promise<Scope> {
    const scope = await this.#context.delivery.mailboxes.find(kind, id);
    if (!scope) throw notFound(kind);
    return scope;
  }

  #outlet<Item>(send: (item: Item) => void): Outlet<Item> {
    return {
      room: () => this.#page.room(),
      send: (items) => items.forEach(send),
      end: (problem) => this.#page.end(problem?.message ?? 'The subscription has ended.'),
    };
  }

  #sendMessage({ id, acceptedAt, body, headers }: Message): void {
    const text = !headers.encoding && isUtf8(body) ? body.toString() : undefined;
    this.#owed++;
    this.#page.send({ type: 'message', id, acceptedAt, bytes: body.length, text });
  }

  #sendReceipt({ id, subscriptionId, status }: Receipt): void {
    const { outcomes } = this.#context.delivery;
    this.#page.send({ type: 'receipt', id, status });
    outcomes.confirm(subscriptionId, id).catch(outcomes.failed);
  }

  #acknowledge(own: Scope, id: string): void {
    if (parseMessageId(id)?.subscriptionId !== own.id || this.#owed-- <= 0) {
      return this.#page.end('The page may acknowledge only what it was sent.');
    }
    const { outcomes } = this.#context.delivery;
    outcomes.acknowledge(id, true).catch(outcomes.failed);
  }

  /** Rides out an outage of the database. What a node leaves behind expires as any unused one. */
  async #remove(kind: ScopeKind, id: string, closing: AbortSignal): Promise<void> {
    for (;;) {
      try {
        return await this.#context.delivery.subscriptions.remove(kind, id);
      } catch (error) {
        // The sender may have removed the receipt subscription already.
        if (asProblem(error).status === 404) return;
        if (closing.aborted || !(error instanceof Problem)) {
          return this.#context.log.warn({ err: error }, 'A console subscription is left to expire');
        }
      }
      await sleep(retryMs, null, { ref: false });
    }
  }
}
