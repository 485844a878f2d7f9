import type { Exchange, Handler, Route } from '@belfry/listener';
import { acceptsType, Problem } from '@belfry/protocol';
import { frontPage } from './front-page.ts';
import type { ServiceContext } from './service.ts';

/** Adds what every public port has, whichever services it runs: `/healthz`, and a page at `/`. */
export function withPublicRoutes(
  routes: readonly Route[],
  { origins, delivery }: Pick<ServiceContext, 'origins' | 'delivery'>,
): Route[] {
  const page = frontPage(origins.connection, !delivery.gate.open);
  const root = routes.find(({ path }) => path === '/');
  const forPrograms = root?.methods.GET ?? pointTo(origins.connection);
  const open: Handler = (exchange, rest) =>
    acceptsType(exchange.header('accept'), 'text/html')
      ? exchange.respond(200, page.headers, page.body)
      : forPrograms(exchange, rest);
  return [
    ...routes.filter((route) => route !== root),
    { ...root, path: '/', methods: { ...root?.methods, GET: open, HEAD: open } },
    { path: '/healthz', methods: { GET: alive, HEAD: alive }, whenFull: true },
  ];
}

/** Liveness, as on the admin port. The state of the back ends is not for the public. */
function alive(exchange: Exchange): void {
  const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' };
  exchange.respond(200, headers, '{"state":"alive"}\n');
}

function pointTo(connectionUrl: string): Handler {
  return () => {
    throw new Problem('not_found', `Devices connect to ${connectionUrl}, not to this node.`);
  };
}
