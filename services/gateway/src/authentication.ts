import { unescape } from 'node:querystring';
import { Problem, tokensMatch } from '@belfry/protocol';

export interface GatewayToken {
  name: string;
  secret: string;
}

interface Caller {
  name: string;
  /** The path segment, if that is how it gave its token. */
  segment?: string;
}

/** Finds the application server by its token. `rest` is the path after `/gateway/`. */
export function authenticate(
  tokens: readonly GatewayToken[],
  authorization: string | undefined,
  rest: string,
): Caller {
  const nameOf = (given: string): string | undefined =>
    tokens.filter(({ secret }) => tokensMatch(given, secret))[0]?.name;

  const inHeader = nameOf(secretIn(authorization ?? ''));
  if (inHeader !== undefined) return { name: inHeader };
  const [segment = ''] = rest.split('/');
  const inPath = nameOf(unescape(segment));
  if (inPath !== undefined) return { name: inPath, segment };
  throw new Problem(
    'gateway_token_required',
    'Give a gateway token: as "Authorization: Bearer <token>", as a Basic password, or as /gateway/<token>.',
    { headers: { 'www-authenticate': 'Bearer realm="gateway", Basic realm="gateway"' } },
  );
}

function secretIn(authorization: string): string {
  const [, scheme, value = ''] = /^(bearer|basic)\s+(\S+)\s*$/i.exec(authorization) ?? [];
  if (scheme?.toLowerCase() !== 'basic') return value;
  const login = Buffer.from(value, 'base64').toString();
  return login.slice(login.indexOf(':') + 1);
}
