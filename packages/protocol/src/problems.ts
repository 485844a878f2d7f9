import { withoutPassword } from './passwords.ts';

/**
 * The catalogue of errors. A code is a public name: it is the `code` member of the response, the
 * label under which refusals are counted, and a row of docs/reference/errors.md.
 */
export const catalogue = {
  request_invalid: { status: 400, title: 'The request is not valid HTTP' },
  ttl_missing: { status: 400, title: 'The TTL header is missing' },
  ttl_invalid: { status: 400, title: 'The TTL header is not a number of seconds' },
  urgency_invalid: { status: 400, title: 'The urgency is not one of the four defined' },
  topic_invalid: { status: 400, title: 'The Topic header is not valid' },
  link_invalid: { status: 400, title: 'The Link header cannot be parsed' },
  prefer_invalid: { status: 400, title: 'The wait preference is not a number of seconds' },
  content_invalid: { status: 400, title: 'A header that describes the body is not valid' },
  options_invalid: { status: 400, title: 'The subscription options are not a JSON object' },
  key_invalid: { status: 400, title: 'The application server key is not a P-256 point' },
  channel_invalid: { status: 400, title: 'The channel id is not a UUID' },
  version_invalid: { status: 400, title: 'The SimplePush version is not valid' },
  set_invalid: { status: 400, title: 'The linked subscription set does not exist' },
  receipt_subscription_invalid: {
    status: 400,
    title: 'The linked receipt subscription does not exist',
  },
  monitor_unsupported: { status: 400, title: 'The client allows no way of delivery' },
  subprotocol_required: { status: 400, title: 'The WebSocket subprotocol is missing' },
  vapid_key_reused: { status: 400, title: 'The signing key is also the encryption key' },
  field_invalid: { status: 400, title: 'A field of the request is not valid' },
  topics_invalid: { status: 400, title: 'Some topics are not valid' },
  xml_invalid: { status: 400, title: 'The body is not acceptable XML' },
  transport_refused: { status: 400, title: 'The transport cannot be used' },
  notification_invalid: { status: 400, title: 'The body is not a Matrix notification' },
  bridge_type_invalid: { status: 400, title: 'The bridge has no such provider' },
  bridge_app_unknown: { status: 400, title: 'The bridge has no such app' },
  registration_invalid: { status: 400, title: 'The body is not the registration of a device' },
  body_invalid: { status: 400, title: 'The body cannot be read' },
  vapid_required: { status: 401, title: 'The subscription is restricted to a VAPID key' },
  subscribe_token_required: { status: 401, title: 'Subscribing needs a token' },
  gateway_token_required: { status: 401, title: 'The gateway needs a token' },
  dav_credentials_required: { status: 401, title: 'The DAV server asks for credentials' },
  device_secret_invalid: { status: 401, title: 'The secret is not that of the device' },
  api_key_invalid: { status: 401, title: 'The request has no valid API key or token' },
  token_expired: { status: 401, title: "The user's token has expired" },
  vapid_invalid: { status: 403, title: 'The VAPID credentials are not valid' },
  vapid_key_mismatch: { status: 403, title: 'The subscription is restricted to another key' },
  destination_refused: { status: 403, title: 'Belfry may not send to this URL' },
  precondition_failed: { status: 403, title: 'A precondition of WebDAV-Push is not met' },
  api_key_in_page: { status: 403, title: 'An API key was sent by a page' },
  token_refused: { status: 403, title: 'The credentials do not allow this request' },
  not_found: { status: 404, title: 'There is no such route' },
  subscription_not_found: { status: 404, title: 'The subscription does not exist' },
  set_not_found: { status: 404, title: 'The subscription set does not exist' },
  receipt_subscription_not_found: { status: 404, title: 'The receipt subscription does not exist' },
  message_not_found: { status: 404, title: 'The message does not exist' },
  registration_not_found: { status: 404, title: 'The WebDAV-Push registration does not exist' },
  pushkey_foreign: { status: 404, title: 'The Matrix pushkey is no endpoint of this service' },
  user_not_found: { status: 404, title: 'The user does not exist' },
  notification_not_found: { status: 404, title: 'The notification does not exist' },
  delivery_not_found: { status: 404, title: 'The delivery does not exist' },
  method_not_allowed: { status: 405, title: 'The resource does not take this method' },
  request_timeout: { status: 408, title: 'The request arrived too slowly' },
  monitor_replaced: { status: 409, title: 'A newer monitor took over' },
  channel_conflict: { status: 409, title: 'The channel id is in use' },
  webhook_not_found: { status: 404, title: 'The app has no webhook' },
  idempotency_conflict: { status: 409, title: 'The Idempotency-Key was used for another request' },
  device_gone: { status: 410, title: 'The bridged device does not exist' },
  channel_gone: { status: 410, title: 'The device has no such channel' },
  body_too_large: { status: 413, title: 'The body is too large' },
  upgrade_required: { status: 426, title: 'The resource is a WebSocket' },
  rate_limited: { status: 429, title: 'Too many requests' },
  backlog_full: { status: 429, title: 'Too many messages wait for this subscription' },
  set_full: { status: 429, title: 'The device has too many subscriptions' },
  receipt_subscriptions_full: { status: 429, title: 'There are too many receipt subscriptions' },
  topic_full: { status: 429, title: 'The topic has too many subscribers' },
  schedule_full: { status: 429, title: 'The app has too many scheduled notifications' },
  storage_share_used: { status: 429, title: 'This address holds its share of the storage' },
  node_share_used: { status: 429, title: 'This address uses its share of the node' },
  headers_too_large: { status: 431, title: 'The request headers are too large' },
  database_unavailable: { status: 503, title: 'The database cannot be reached' },
  bus_unavailable: { status: 503, title: 'NATS cannot be reached' },
  storage_full: { status: 503, title: 'The service holds as many messages as it may' },
  overloaded: { status: 503, title: 'The service is overloaded' },
  draining: { status: 503, title: 'This node is shutting down' },
  wrong_service: { status: 503, title: 'The request has reached a node of another service' },
  upstream_unavailable: { status: 503, title: 'The DAV server or another gateway does not answer' },
  internal_error: { status: 503, title: 'The service failed to handle the request' },
  gateway_loop: { status: 508, title: 'Gateways relay to each other in a loop' },
} as const satisfies Record<string, { status: number; title: string }>;

export type ProblemCode = keyof typeof catalogue;

/** The RFC 9457 document of a problem. */
export interface ProblemDocument {
  type: string;
  title: string;
  status: number;
  code: ProblemCode;
  detail: string;
}

interface ProblemOptions extends ErrorOptions {
  headers?: Record<string, string>;
  retryAfterSeconds?: number;
}

/** A refusal. Its message is the `detail`: what was wrong and what is expected. */
export class Problem extends Error {
  readonly code: ProblemCode;
  readonly status: number;
  readonly headers: Record<string, string>;

  constructor(code: ProblemCode, detail: string, options: ProblemOptions = {}) {
    super(detail, options);
    this.code = code;
    this.status = catalogue[code].status;
    this.headers = { ...options.headers };
    if (this.passing) {
      // Never 0: some senders retry at once, and without limit.
      this.headers['retry-after'] = String(Math.max(1, Math.ceil(options.retryAfterSeconds ?? 1)));
    }
  }

  /** Whether the same request may succeed later. */
  get passing(): boolean {
    return this.status === 429 || this.status === 503;
  }

  toJSON(): ProblemDocument {
    return {
      type: `urn:belfry:error:${this.code}`,
      title: catalogue[this.code].title,
      status: this.status,
      code: this.code,
      detail: this.message,
    };
  }
}

/** Gives an unexpected error a status that makes nobody drop a subscription. */
export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem('internal_error', 'The cause is in the log of the service. Try again.', {
    cause: error,
  });
}

/** Quotes a client's text for a `detail`, shortened. */
export function quoted(value: string): string {
  // Before it is cut, which may take away what marks a password as one.
  const text = withoutPassword(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A `detail` for the operator: without any quotation that may hold a token, or is not plain text. */
export function forOperator(detail: string): string {
  return detail.replace(/"(?:[^"\\]|\\.)*"/g, (quotation) =>
    /[\w%-]{16}|[^ -~]/.test(quotation) ? '"…"' : quotation,
  );
}
