import type { OutgoingHttpHeaders } from 'node:http';
import type { Accepted } from '@belfry/delivery';
import type { Exchange, Route } from '@belfry/listener';
import {
  cleanSegment,
  formatLink,
  prefixes,
  Problem,
  relations,
  VapidVerifier,
} from '@belfry/protocol';
import type { Origins } from '@belfry/protocol';
import { holderOf, type ServiceContext } from '@belfry/shared-routes';
import { describeEndpoint, withGoneStatus } from './endpoint.ts';
import { checkKeysDiffer, parseMessage, parseUpdate } from './parse-push.ts';

const path = `${prefixes.push}{token}`;

/** The push resource, where application servers send. */
export function pushRoute(context: ServiceContext): Route {
  const { delivery, origins, settings } = context;
  const verifier = new VapidVerifier(origins.ingress);

  async function send(exchange: Exchange, segment: string): Promise<void> {
    const pushToken = cleanSegment(segment);
    const isUpdate = exchange.method === 'PUT';
    const sender = holderOf(context, exchange);
    const step = delivery.tracing?.request(exchange.method, path, exchange.headers);
    try {
      const body = await exchange.readBody(delivery.limits.maxBody);
      const push = isUpdate
        ? parseUpdate(exchange, pushToken, body)
        : parseMessage(exchange, pushToken, body, settings.defaultTtl);
      push.signedBy = await verifier.signerOf(exchange.headers, delivery.clock.present);
      checkKeysDiffer(push);
      await delivery.acceptor.checkFits(push);
      const accepted = await delivery.acceptor.accept(push, sender, step);
      const created = accepted?.receiptToken ? 202 : 201;
      const status = isUpdate ? 200 : created;
      step?.answered({ status });
      exchange.respond(status, headersOf(accepted, origins));
    } catch (failure) {
      const error = withGoneStatus(await mistakeBehind(failure, pushToken, isUpdate), settings);
      step?.answered({ error });
      throw error;
    }
  }

  /** A request meant for the other protocol fails to parse; the method is the real mistake. */
  async function mistakeBehind(error: unknown, token: string, isUpdate: boolean): Promise<unknown> {
    const unparsed = error instanceof Problem && /^(ttl_missing|version_invalid)$/.test(error.code);
    if (!unparsed) return error;
    return delivery.acceptor.checkProtocol(token, isUpdate).then(
      () => error,
      (mistake: unknown) => mistake,
    );
  }

  return {
    path,
    methods: { POST: send, PUT: send },
    otherwise: (exchange, segment) => describeEndpoint(context, exchange, cleanSegment(segment)),
  };
}

function headersOf(accepted: Accepted | undefined, origins: Origins): OutgoingHttpHeaders {
  if (!accepted) return {};
  const headers: OutgoingHttpHeaders = {
    location: origins.ingress + prefixes.message + accepted.id,
  };
  if (accepted.ttl !== undefined) headers.ttl = accepted.ttl;
  if (accepted.receiptToken) {
    const url = origins.receipt + prefixes.receiptSubscription + accepted.receiptToken;
    headers.link = formatLink(url, relations.receipt);
    headers['preference-applied'] = 'respond-async';
  }
  return headers;
}
