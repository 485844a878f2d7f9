export type PushErrorKind =
  /** The service does not know the subscription, or whatever else was named: 404 or 410. */
  | 'gone'
  /** A newer monitor took over: 409. */
  | 'replaced'
  /** Any other answer that trying again would not change. */
  | 'refused'
  /** The service cannot take the request now: 408, 429 or 5xx. */
  | 'unavailable'
  /** The request never reached the service. */
  | 'unreachable'
  /** The connection failed before the answer, so the request may have been carried out. */
  | 'interrupted'
  /** The service's certificate was not accepted. */
  | 'untrusted';

interface PushErrorDetails {
  status?: number;
  code?: string;
  field?: string;
  retryAfterMs?: number;
  cause?: unknown;
}

/** A failure of the service, or of the way to it. The message names no capability URL. */
export class PushError extends Error {
  override readonly name: string = 'PushError';
  readonly kind: PushErrorKind;
  /** The HTTP status, if there was an answer. */
  readonly status: number | undefined;
  /** The `code` of the service's problem document, such as `vapid_required`. */
  readonly code: string | undefined;
  /** The field of the request that the problem is about, such as `to.users`. */
  readonly field: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(kind: PushErrorKind, message: string, details: PushErrorDetails = {}) {
    super(message, details.cause === undefined ? {} : { cause: details.cause });
    this.kind = kind;
    this.status = details.status;
    this.code = details.code;
    this.field = details.field;
    this.retryAfterMs = details.retryAfterMs;
  }
}
