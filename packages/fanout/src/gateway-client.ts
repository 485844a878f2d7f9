import { answerOfReply, codeOf, type Answer, type HttpClient, type Reply } from '@belfry/outbound';
import { decodeText, isJsonObject, parseJsonObject, Problem } from '@belfry/protocol';
import type { JsonObject } from '@belfry/protocol';
import {
  formatTimestamp,
  InvalidTopics,
  isTopic,
  maxUrlLength,
  refreshIntervalSeconds,
} from './fields.ts';
import type { Change } from './sql/topic-changes.ts';
import { formatVia, loopDetected } from './via.ts';

export interface Transport {
  uri: string;
  refreshInterval: number;
  data: Record<string, string | number | boolean>;
}

/** Another gateway. Only one from the settings is `trusted`, and has credentials. */
export interface Gateway {
  url: URL;
  trusted: boolean;
  authorization?: string;
}

export interface SubscribeRequest {
  topics: string[];
  transportUri: string;
  clientData: string;
  /** Milliseconds since 1970. */
  expiresAt: number;
  via: string[];
}

const maxAnswerBytes = 256 * 1024;
const maxTransports = 32;
const maxRefreshIntervalSeconds = 30 * 86_400;

/** The application server's side of the gateway protocol. */
export class GatewayClient {
  readonly #http: HttpClient;
  readonly #self: string;

  constructor(http: HttpClient, self: string) {
    this.#http = http;
    this.#self = self;
  }

  async bootstrap(gateway: Gateway, via: string[]): Promise<Transport[]> {
    const listed = (await this.#ask(gateway, via, { 'push-transports': [] }))['push-transports'];
    if (!Array.isArray(listed)) throw refusal(gateway, 'answered without "push-transports"');
    return listed.slice(0, maxTransports).flatMap((entry) => transportOf(entry) ?? []);
  }

  /** Returns the URL to push to. */
  async subscribe(gateway: Gateway, request: SubscribeRequest): Promise<URL> {
    const transport = { 'transport-uri': request.transportUri, 'client-data': request.clientData };
    // The draft's example and its grammar differ, and the other gateway may follow either.
    const answer = await this.#ask(gateway, request.via, {
      'push-subscribe': {
        topics: request.topics,
        transport,
        'selected-transport': transport,
        expires: formatTimestamp(request.expiresAt),
      },
    });
    const pushUrl = answer['push-url'];
    const url = typeof pushUrl === 'string' && pushUrl.length <= maxUrlLength && URL.parse(pushUrl);
    if (!url) throw refusal(gateway, 'answered without a valid "push-url"');
    return url;
  }

  async push(gateway: Gateway, topic: string, change: Change): Promise<Answer> {
    const { priority, timestamp, clientId, via } = change;
    const messages = [{ topic, priority, timestamp, 'client-id': clientId }];
    const reply = await this.#post(gateway, via, { push: { messages } });
    if (reply.status === 508) return { result: 'refused', reason: 'gateway_loop' };
    const outcome = answerOfReply(reply, gateway.url);
    // These statuses speak of the operator's settings or a proxy, and not of any subscriber.
    if (gateway.trusted && 'reason' in outcome && [401, 403, 404, 410].includes(reply.status)) {
      return { result: 'misconfigured', scope: 'unclear', reason: outcome.reason };
    }
    // The draft's example has the list in "push-response", and its grammar at the root.
    const answer = jsonOf(reply);
    const unheard = topicsIn(answer['push-response'] ?? answer, 'no-subscribers');
    return unheard.includes(topic) ? { result: 'dead', reason: 'no-subscribers' } : outcome;
  }

  async #ask(gateway: Gateway, via: string[], request: object): Promise<JsonObject> {
    const reply = await this.#post(gateway, via, request, maxAnswerBytes).catch(
      (error: unknown) => {
        if (!(error instanceof Problem)) throw unavailable(`does not answer (${codeOf(error)})`);
        throw new Problem(error.code, `"transport-uri" is refused. ${error.message}`);
      },
    );
    const { status } = reply;
    const answer = jsonOf(reply);
    const outcome = answerOfReply(reply);
    if (outcome.result === 'taken') return answer;
    if (status === 508) throw loopDetected();
    if (outcome.result === 'busy') throw unavailable(`answered ${status}`, outcome.afterSeconds);
    const invalid = topicsIn(answer.error, 'invalid-topics');
    if (invalid.length > 0) throw new InvalidTopics(invalid);
    if (status !== 400 && status !== 403) throw refusal(gateway, `answered ${status}`);
    const detail = typeof answer.detail === 'string' ? answer.detail.slice(0, 300) : '';
    throw new Problem(
      'transport_refused',
      `The gateway of "transport-uri" answered ${status}; check "client-data". ${detail}`.trim(),
    );
  }

  #post(
    { url, trusted, authorization }: Gateway,
    via: string[],
    json: object,
    maxReplyBytes?: number,
  ): Promise<Reply> {
    const headers = {
      'content-type': 'application/json',
      via: formatVia([...via, this.#self]),
      ...(authorization && { authorization }),
    };
    return this.#http.post({ url, trusted, headers, body: JSON.stringify(json), maxReplyBytes });
  }
}

function jsonOf({ body }: Reply): JsonObject {
  return parseJsonObject(decodeText(body)) ?? {};
}

/** The draft writes a topic in a list both as a string and as `{"topic": …}`. */
function topicsIn(parent: unknown, name: string): string[] {
  const list = isJsonObject(parent) ? parent[name] : undefined;
  if (!Array.isArray(list)) return [];
  return list.map((one: unknown) => (isJsonObject(one) ? one.topic : one)).filter(isTopic);
}

function transportOf(entry: unknown): Transport | undefined {
  const transport = isJsonObject(entry) ? (entry.transport ?? entry) : undefined;
  if (!isJsonObject(transport)) return undefined;
  const { 'transport-uri': uri, 'refresh-interval': interval, 'transport-data': data } = transport;
  if (typeof uri !== 'string' || !/^[\x21-\x7e]{1,2048}$/.test(uri)) return undefined;
  const seconds = Number.isInteger(interval) && Number(interval) > 0 ? Number(interval) : undefined;
  const flat = Object.entries(isJsonObject(data) ? data : {}).filter(
    (member): member is [string, Transport['data'][string]] => typeof member[1] !== 'object',
  );
  return {
    uri,
    refreshInterval: Math.min(seconds ?? refreshIntervalSeconds, maxRefreshIntervalSeconds),
    data: Object.fromEntries(flat),
  };
}

/** The client's mistake if the client chose the gateway, and otherwise the operator's. */
function refusal({ trusted }: Gateway, what: string): Problem {
  if (trusted) return unavailable(what);
  return new Problem('transport_refused', `The gateway at "transport-uri" ${what}.`);
}

function unavailable(what: string, retryAfterSeconds = 5): Problem {
  const detail = `The gateway of "transport-uri" ${what}. Try again.`;
  return new Problem('upstream_unavailable', detail, { retryAfterSeconds });
}
