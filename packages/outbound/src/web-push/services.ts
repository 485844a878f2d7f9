const services: [host: RegExp, name: string][] = [
  [/(^|\.)push\.apple\.com$/, 'apple'],
  [/^(fcm|android)\.googleapis\.com$|^jmt17\.google\.com$/, 'google'],
  [/(^|\.)push\.services\.mozilla\.com$/, 'mozilla'],
  [/(^|\.)notify\.windows\.com$/, 'microsoft'],
];

/**
 * What metrics call the push service at an origin. Clients choose origins, so all but the browsers'
 * services and this Belfry share one name.
 */
export function serviceLabel(origin: string, ingressUrl: string): string {
  const url = URL.parse(origin);
  if (url?.origin === new URL(ingressUrl).origin) return 'belfry';
  return services.find(([host]) => host.test(url?.hostname ?? ''))?.[1] ?? 'other';
}
