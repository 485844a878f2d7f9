import { within } from '../kept/waiting.ts';

export type BelfryErrorCode =
  | 'insecure_context'
  | 'unsupported'
  | 'needs_home_screen'
  | 'permission_refused'
  | 'permission_unanswered'
  | 'worker_not_found'
  | 'worker_conflict'
  | 'token_expired'
  | 'token_invalid'
  | 'push_service_unreachable'
  | 'belfry_unreachable'
  | 'belfry_refused'
  | 'storage_unavailable';

const texts: Record<BelfryErrorCode, [what: string, remedy: string]> = {
  insecure_context: ['The page is not a secure context.', 'Open it over HTTPS.'],
  unsupported: ['This browser has no Web Push.', 'Use another, and not a private window.'],
  needs_home_screen: [
    'Here only a Home Screen app gets notifications.',
    'Tap Share, then Add to Home Screen, and open the site from there.',
  ],
  permission_refused: [
    'Notifications are blocked for this site.',
    "Allow them in the browser's settings for the site.",
  ],
  permission_unanswered: ['Permission was not given.', 'Try again, and choose Allow.'],
  worker_not_found: [
    'The service worker was not found, or did not start.',
    'Serve it as JavaScript from this origin, with a certificate that the browser trusts.',
  ],
  worker_conflict: [
    'The site has another service worker.',
    'Add belfry/worker to that one, and name it in the option "worker".',
  ],
  token_expired: ['The token has expired.', 'Get a new one.'],
  token_invalid: ['The token is not valid.', "Pass a user's token from your server."],
  push_service_unreachable: [
    "The browser's push service cannot be reached.",
    'Check the network, and that push messaging is not turned off in the browser.',
  ],
  belfry_unreachable: [
    'Belfry cannot be reached.',
    'Check the network and the URL, and try again.',
  ],
  belfry_refused: ['Belfry refused.', "Tell the site's operator."],
  storage_unavailable: ['The browser stores nothing for this site.', 'Allow it to keep site data.'],
};

export class BelfryError extends Error {
  override readonly name: string = 'BelfryError';
  readonly code: BelfryErrorCode;
  /** What to do about it. The message ends with the same. */
  readonly remedy: string;

  constructor(code: BelfryErrorCode, cause?: unknown, remedy: string = texts[code][1]) {
    super(`${texts[code][0]} ${remedy}`, { cause });
    this.code = code;
    this.remedy = remedy;
  }
}

/** Gives a step its time, and any failure of it this code. */
export function step<T>(code: BelfryErrorCode, limitMs: number, work: Promise<T>): Promise<T> {
  return within(limitMs, work).catch((error: unknown) => {
    throw error instanceof BelfryError ? error : new BelfryError(code, error);
  });
}
