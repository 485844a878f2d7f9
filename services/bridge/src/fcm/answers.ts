import type { Reply } from '@belfry/outbound';
import { parseRetryAfter } from '@belfry/protocol';
import { backOffFrom, badToken, busy, codeIn, misconfigured } from '../apps/failures.ts';
import { asFields, fieldsOf } from '../apps/json.ts';
import type { Answer } from '../provider.ts';

export interface Failure {
  status: number;
  /** FCM's own word. */
  errorCode: string | undefined;
  /** That, or else the word that any of Google's APIs would use. */
  code: string | undefined;
  /** Whether a detail blames the message. Without one, the project or the URL may be at fault. */
  blamesMessage: boolean;
  blamesToken: boolean;
  isTooLarge: boolean;
  afterSeconds: number | undefined;
}

const fcmError = 'type.googleapis.com/google.firebase.fcm.v1.FcmError';

export function failureOf({ status, headers, body }: Reply): Failure {
  const error = asFields(fieldsOf(body).error);
  const details = Array.isArray(error.details) ? error.details.map(asFields) : [];
  const errorCode = codeIn(details.find((detail) => detail['@type'] === fcmError)?.errorCode);
  const message = typeof error.message === 'string' ? error.message : '';
  const fields = details.flatMap(({ fieldViolations: all }) =>
    Array.isArray(all) ? all.map((one) => asFields(one).field) : [],
  );
  return {
    status,
    errorCode,
    code: errorCode ?? codeIn(error.status),
    blamesMessage: errorCode !== undefined || fields.length > 0,
    blamesToken: fields.includes('message.token') || /registration token/i.test(message),
    isTooLarge: status === 413 || (status === 400 && /too (big|large)/i.test(message)),
    afterSeconds: parseRetryAfter(headers['retry-after']),
  };
}

/** FCM does not say whether a quota or a server's error concerns one device or the project. */
export function answerOf(failure: Failure): Answer {
  const { status, errorCode, code, blamesMessage, blamesToken, afterSeconds } = failure;
  const reason = `FCM answered ${status} ${code ?? 'with no code'}`;
  const check = (what: string): string => `${reason} (check ${what})`;
  if (status === 429) {
    return busy('unclear', reason, afterSeconds ? { afterSeconds } : backOffFrom(60));
  }
  if (status >= 500 || status === 408) {
    return busy('unclear', reason, { ...backOffFrom(10), afterSeconds });
  }
  // A wrong project or URL is a 404 too.
  if (status === 404 && errorCode === 'UNREGISTERED') return { result: 'dead', reason };
  switch (code) {
    case 'INVALID_ARGUMENT':
      if (blamesToken) return badToken(`${reason} (the registration token is not valid)`);
      return blamesMessage ? { result: 'refused', reason } : misconfigured('endpoint', reason);
    case 'SENDER_ID_MISMATCH':
      return misconfigured('endpoint', check('that the app was built for this project'));
    case 'THIRD_PARTY_AUTH_ERROR':
      return misconfigured('endpoint', check('the APNs key in Firebase'));
    case 'UNSPECIFIED_ERROR':
      return busy('unclear', reason, backOffFrom(10));
  }
  return status === 401 || status === 403
    ? misconfigured('destination', check("the service account's role, and that the API is enabled"))
    : misconfigured('destination', check('the project and url'));
}
