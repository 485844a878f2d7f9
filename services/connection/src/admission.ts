import { Problem, secretsMatch } from '@belfry/protocol';
import type { Exchange } from '@belfry/runtime';

/** Whether a request may subscribe, given `--subscribe-token`. */
export function hasSubscribeToken(exchange: Exchange, expected: string | undefined): boolean {
  if (expected === undefined) return true;
  const bearer = /^bearer\s+(\S+)\s*$/i.exec(exchange.header('authorization') ?? '')?.[1];
  return [bearer, exchange.query('token')].some((given) => given && secretsMatch(given, expected));
}

export function tokenRequired(): Problem {
  return new Problem(
    'subscribe_token_required',
    'Give the subscribe token of this service, as "Authorization: Bearer <token>" or ?token=<token>.',
    { headers: { 'www-authenticate': 'Bearer' } },
  );
}
