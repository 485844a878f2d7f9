import type { Route } from '@belfry/listener';
import { prefixes, Problem } from '@belfry/protocol';
import type { Plan, ServiceName } from '../planning/plan.ts';

const under = (prefix: string): string => prefix.replace(/\/$/, '');

/** The first segment of each service's paths. */
const pathsOf: Partial<Record<ServiceName, string[]>> = {
  ingress: [under(prefixes.push), '/_matrix'],
  connection: ['/subscribe', under(prefixes.subscription), under(prefixes.set), '/simplepush'],
  receipt: [under(prefixes.receiptSubscription)],
  notify: ['/api'],
  gateway: ['/gateway'],
  bridge: ['/v1'],
};

/**
 * The paths of the services that run on other nodes, for a request that a proxy sends astray. To a
 * sender or a device, a 404 there would say that its subscription is gone.
 */
export function routesElsewhere({ services, clustered }: Plan, own: readonly Route[]): Route[] {
  if (!clustered) return [];
  const refusal = (service: string) => (): never => {
    throw new Problem(
      'wrong_service',
      `This is a request for ${service}, and this node runs only ${services.join(', ')}. The operator has to route it to that service.`,
      { retryAfterSeconds: 30 },
    );
  };
  const routes = Object.entries(pathsOf)
    .filter(([service]) => !services.some((name) => name === service))
    .flatMap(([service, paths]) => {
      const refuse = refusal(service);
      return paths.map((path): Route => ({
        path,
        anyRest: true,
        methods: {},
        otherwise: refuse,
        upgrade: refuse,
        elsewhere: true,
      }));
    });
  if (!services.includes('connection')) {
    routes.push({ path: '/', methods: {}, upgrade: refusal('connection') });
  }
  if (!own.some(({ path }) => path.startsWith(prefixes.message))) {
    routes.push({
      path: `${prefixes.message}{id}`,
      methods: {},
      otherwise: refusal('ingress'),
      elsewhere: true,
    });
  }
  return routes;
}
