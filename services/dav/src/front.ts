import { invalidField, type Holder } from '@belfry/fanout';
import { nodeFull, Shares, type Dispatcher, type Exchange, type Upgrade } from '@belfry/listener';
import { asProblem, mediaTypeOf, prefixes, Problem, splitField, tokenIn } from '@belfry/protocol';
import type { Announcer } from './announcer.ts';
import { ownPaths, type DavContext } from './context.ts';
import { offersPush } from './logins.ts';
import { ownPathOf, placeOf } from './place.ts';
import { propfind } from './propfind.ts';
import { peek, type Body } from './proxy/peek.ts';
import { bodyOf, forward, relay } from './proxy/relay.ts';
import type { Answer } from './proxy/upstream.ts';
import { refuse } from './refusals.ts';
import { register, unregister } from './registrations.ts';
import { subscribe } from './subscribe.ts';
import { isWrite } from './touches.ts';
import { write } from './writes.ts';
import { webDavPush, type XmlElement } from './xml/element.ts';
import { readXml } from './xml/read.ts';

/** Each may hold a connection to the DAV server. */
const maxInFlight = 1_000;
const maxXmlBytes = 64 * 1024;

/** Answers what belongs to push, and passes everything else to the DAV server. */
export class DavFront implements Dispatcher {
  readonly #inFlight = new Shares(maxInFlight);
  readonly #context: DavContext;
  readonly #announcer: Announcer;
  readonly #admitSubscriber: (exchange: Exchange) => Holder;

  /** `admitSubscriber` tells who the client is, or throws if it is subscribing too fast. */
  constructor(
    context: DavContext,
    announcer: Announcer,
    admitSubscriber: (exchange: Exchange) => Holder,
  ) {
    this.#context = context;
    this.#announcer = announcer;
    this.#admitSubscriber = admitSubscriber;
  }

  async handle(exchange: Exchange, surplus: boolean): Promise<void> {
    const { client } = exchange;
    const refusal = surplus
      ? nodeFull()
      : this.#inFlight.refusalOf(client, 'requests for the DAV server');
    if (refusal) return refuse(exchange, refusal);
    this.#inFlight.take(client);
    try {
      const own = ownPathOf(exchange);
      await (own ? this.#own(exchange, own) : this.#pass(exchange));
    } catch (error) {
      refuse(exchange, asProblem(error));
    } finally {
      this.#inFlight.release(client);
    }
  }

  upgrade({ exchange }: Upgrade): void {
    exchange.refuse(new Problem('request_invalid', 'The DAV front relays no WebSocket.'));
  }

  async close(): Promise<void> {
    await this.#announcer.close();
    this.#context.upstream.close();
  }

  async #own(exchange: Exchange, path: string): Promise<void> {
    if (path.startsWith(ownPaths.registration)) {
      requireMethod(exchange, 'DELETE');
      return unregister(this.#context, exchange, path.slice(ownPaths.registration.length));
    }
    if (path !== ownPaths.subscribe) {
      throw new Problem('not_found', `Under ${ownPaths.all} there are only subscriptions.`);
    }
    requireMethod(exchange, 'POST');
    if (!isXml(exchange)) throw invalidField('Content-Type', 'application/xml');
    const holder = this.#admitSubscriber(exchange);
    const document = readXml(await exchange.readBody(maxXmlBytes), exchange.header('content-type'));
    return subscribe(this.#context, exchange, document, holder);
  }

  async #pass(exchange: Exchange): Promise<void> {
    const context = this.#context;
    const { method } = exchange;
    if (isPush(exchange)) {
      const detail =
        'This is a push, and this port belongs to the DAV front. The operator has to route it to ingress.';
      throw new Problem('wrong_service', detail, { retryAfterSeconds: 30 });
    }
    const mayRegister = method === 'POST' && isXml(exchange);
    let body = bodyOf(exchange);
    // A COPY or MOVE may have to be sent twice.
    if (mayRegister || ['PROPFIND', 'COPY', 'MOVE'].includes(method)) {
      body = await peek(body, maxXmlBytes, exchange.site.timeoutMs);
    }
    const registration = mayRegister && registrationIn(body, exchange.header('content-type'));
    if (registration) {
      const holder = this.#admitSubscriber(exchange);
      const place = await placeOf(context.upstream, exchange);
      return register(context, exchange, place, registration, holder);
    }

    const answer = await this.#ask(exchange, body);
    try {
      if (method === 'OPTIONS' && offersPush(exchange)) advertise(answer);
      await relay(exchange, answer);
    } finally {
      answer.body.rest?.destroy();
    }
  }

  async #ask(exchange: Exchange, body: Body): Promise<Answer> {
    const context = this.#context;
    const { upstream, sharing } = context;
    const { method } = exchange;
    if (isWrite(method)) return write(context, this.#announcer, exchange, body);
    if (method !== 'PROPFIND' && method !== 'REPORT') return forward(upstream, exchange, body);
    const place = await placeOf(upstream, exchange);
    await sharing.beforeRead(exchange, place.path);
    return method === 'PROPFIND'
      ? propfind(context, exchange, place, body)
      : forward(upstream, exchange, body);
  }
}

/** The DAV server would answer 404, which tells a sender that the subscription is gone. */
function isPush(exchange: Exchange): boolean {
  const hasTtl = exchange.method === 'POST' && exchange.header('ttl') !== undefined;
  return hasTtl && tokenIn(exchange.path, prefixes.push) !== undefined;
}

/** No page can send these types to another site unasked, and so subscribe with a user's login. */
function isXml(exchange: Exchange): boolean {
  return /^(application|text)\/xml$/.test(mediaTypeOf(exchange.header('content-type')) ?? '');
}

/** Any other POST is the server's business, well-formed or not, and is not parsed. */
function registrationIn({ head, rest }: Body, type: string | undefined): XmlElement | undefined {
  // Without its zero bytes, UTF-16 spells the name as all other encodings do.
  if (!/[<:]push-register\b/.test(head.toString('latin1').replaceAll('\0', ''))) return undefined;
  if (rest) {
    rest.resume();
    throw new Problem('body_too_large', `"push-register" may be at most ${maxXmlBytes} bytes.`);
  }
  const document = readXml(head, type);
  return webDavPush.is(document, 'push-register') ? document : undefined;
}

function advertise({ status, headers }: Answer): void {
  const classes = splitField(String(headers.dav ?? ''), ',');
  if (status >= 300 || classes.length === 0 || classes.includes('webdav-push')) return;
  headers.dav = [...classes, 'webdav-push'].join(', ');
}

function requireMethod({ method }: Exchange, allow: string): void {
  if (method === allow) return;
  throw new Problem('method_not_allowed', `This resource takes ${allow}.`, { headers: { allow } });
}
