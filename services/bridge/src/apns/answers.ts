import type { Reply, Wait } from '@belfry/outbound';
import { backOffFrom, badToken, busy, codeIn, misconfigured } from '../apps/failures.ts';
import { fieldsOf } from '../apps/json.ts';
import type { Answer } from '../provider.ts';
import { isFresh } from './tokens.ts';

interface Failure {
  status: number;
  code: string | undefined;
  timestamp: number | undefined;
  tokenWasFresh: boolean;
}

/** Apple's rule for a notification that got a 5xx. It does not hold up any other. */
const afterServerErrorSeconds = 15 * 60;

export function failureOf({ status, body, added }: Reply): Failure {
  const { reason, timestamp } = fieldsOf(body);
  return {
    status,
    code: codeIn(reason),
    timestamp: typeof timestamp === 'number' && timestamp > 0 ? timestamp : undefined,
    tokenWasFresh: isFresh(String(added?.authorization)),
  };
}

export function answerOf(
  { status, code, timestamp, tokenWasFresh }: Failure,
  secondsLeft: number,
): Answer {
  const reason = `APNs answered ${status} ${code ?? 'with no reason'}`;
  const check = (what: string): string => `${reason} (check ${what})`;
  // These two are about the connection, and the next try has a new one.
  if (code === 'IdleTimeout' || code === 'Shutdown') return busy('endpoint', reason);
  if (status >= 500) return busy('endpoint', reason, waitAfterServerError(secondsLeft));
  if (status === 410 && (code === 'Unregistered' || code === 'ExpiredToken')) {
    return { result: 'dead', reason, since: timestamp };
  }
  switch (code) {
    case 'BadDeviceToken':
      return badToken(check('sandbox'));
    case 'DeviceTokenNotForTopic':
      return badToken(check('topic'));
    case 'BadTopic':
    case 'MissingTopic':
    case 'TopicDisallowed':
    case 'InvalidPushType':
      return misconfigured('destination', check('topic'));
    case 'BadCertificateEnvironment':
    case 'BadEnvironmentKeyIdInToken':
      return misconfigured('destination', check("sandbox against the key's environment"));
    case 'ExpiredProviderToken':
      return tokenWasFresh
        ? misconfigured('destination', check("this machine's clock"))
        : busy('destination', reason);
    case 'TooManyProviderTokenUpdates':
      return busy('destination', reason, backOffFrom(60));
    case 'BadCollapseId':
    case 'BadExpirationDate':
    case 'BadMessageId':
    case 'BadPriority':
    case 'DuplicateHeaders':
    case 'MissingDeviceToken':
    case 'PayloadEmpty':
    case 'PayloadTooLarge':
      return { result: 'refused', reason };
  }
  if (status === 429 || status === 408) return busy('endpoint', reason, backOffFrom(10));
  if (status === 403) return misconfigured('destination', check('keyFile, keyId and teamId'));
  // A reason that Apple has added since may concern one device, and must lose no message.
  if (code && (status === 400 || status === 410)) return misconfigured('endpoint', reason);
  return misconfigured('destination', check('url'));
}

/** A message that would hardly outlive Apple's wait backs off instead, or one error would lose it. */
function waitAfterServerError(secondsLeft: number): Wait {
  const outlivesIt = secondsLeft > afterServerErrorSeconds + 60;
  return outlivesIt
    ? { afterSeconds: afterServerErrorSeconds }
    : { firstSeconds: 10, mostSeconds: 60 };
}
