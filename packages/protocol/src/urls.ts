export const relations = {
  push: 'urn:ietf:params:push',
  set: 'urn:ietf:params:push:set',
  receipt: 'urn:ietf:params:push:receipt',
} as const;

/** The path of each kind of resource, up to its token. */
export const prefixes = {
  subscription: '/subscription/',
  set: '/subscription-set/',
  push: '/push/',
  message: '/message/',
  receiptSubscription: '/receipt-subscription/',
} as const;

/** Matrix apps look for it at the root of an endpoint's origin, and Synapse takes no other path. */
export const matrixPath = '/_matrix/push/v1/notify';

/**
 * Where each service is reached: an origin, perhaps with a path, and with no slash at its end. URLs
 * are built from these, never from a Host header.
 */
export interface Origins {
  ingress: string;
  connection: string;
  receipt: string;
}

export function pushUrl(origins: Origins, pushToken: string): string {
  return origins.ingress + prefixes.push + pushToken;
}

/** The path of a service's URL, which is empty if it has a whole origin. */
export function basePathOf(serviceUrl: string): string {
  return new URL(serviceUrl).pathname.replace(/\/$/, '');
}

/** The token in a URL or absolute path, if it names a resource of this kind under any base path. */
export function tokenIn(reference: string, prefix: string): string | undefined {
  const path = URL.parse(reference, 'https://service.invalid/')?.pathname ?? '';
  const start = path.lastIndexOf('/') + 1;
  const token = path.slice(start);
  return path.endsWith(prefix, start) && /^[\w-]+$/.test(token) ? token : undefined;
}

/**
 * The token of an endpoint that this service gave out, before or since its URL had a path. Other
 * paths of the same origin may belong to another service.
 */
export function ownPushToken(endpoint: string, ingressUrl: string): string | undefined {
  const [url, token] = [URL.parse(endpoint), tokenIn(endpoint, prefixes.push)];
  if (!url || !token || url.origin !== new URL(ingressUrl).origin) return undefined;
  const base = url.pathname.slice(0, -(prefixes.push + token).length);
  return base === '' || base === basePathOf(ingressUrl) ? token : undefined;
}
