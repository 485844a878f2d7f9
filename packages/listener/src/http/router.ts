import { asProblem, cleanPath, Problem } from '@belfry/protocol';
import { BasePaths, type Fit } from './base-paths.ts';
import type { Exchange, Wording } from './exchange.ts';
import { UpgradeExchange, type Upgrade } from './http1.ts';

/** `rest` is what follows the route's path. A handler settles when it needs no more time. */
export type Handler = (exchange: Exchange, rest: string) => Promise<void> | void;

export interface Route {
  /** With `{token}` at its end, it takes any one further segment; with `{token}/{id}`, two. */
  path: string;
  /** Whether it also takes any number of further segments. */
  anyRest?: boolean;
  methods: Partial<Record<string, Handler>>;
  /** Takes every other method, OPTIONS too, where Allow or the form of an error is its own. */
  otherwise?: Handler;
  /** Takes over the socket of a WebSocket request, or throws its refusal. */
  upgrade?: (upgrade: Upgrade) => void;
  /** Whether it is still asked on a connection that the node has no room for. */
  whenFull?: boolean;
  /** It only says that another node serves this path. */
  elsewhere?: boolean;
  /** The form of every refusal under its path, also of one that a limit makes before it is asked. */
  wording?: Wording;
}

/** Capabilities are in the URL, never in cookies, so any origin may ask. */
export const corsHeaders = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'Location, Link, TTL, Retry-After, WWW-Authenticate',
};

/** What a listener hands requests to. A `surplus` one came on a connection beyond the limit. */
export interface Dispatcher {
  /** Takes the path of the public URL off `exchange.path`, before anything else reads that. */
  locate?(exchange: Exchange): void;
  handle(exchange: Exchange, surplus: boolean): Promise<void>;
  upgrade(upgrade: Upgrade, surplus: boolean): void;
}

export class Router implements Dispatcher {
  /** By the first segment and the number of segments after it. */
  readonly #routes: Map<string, Route>;
  readonly #bases: BasePaths;
  readonly #worded: readonly Route[];

  /** Each route is also served under each of `basePaths`. */
  constructor(routes: readonly Route[], basePaths: readonly string[] = []) {
    this.#routes = new Map(routes.map((route) => [shapeOf(route.path)[0], route]));
    this.#bases = new BasePaths(basePaths);
    this.#worded = routes.filter((route) => route.wording);
  }

  locate(exchange: Exchange): void {
    if (!this.#bases.empty) {
      exchange.path = this.#bases.routePath(exchange.path, (path) => this.#fit(exchange, path));
    }
    for (const { path, wording } of this.#worded) {
      if (exchange.path.startsWith(path)) exchange.wording = wording;
    }
  }

  async handle(exchange: Exchange, surplus: boolean): Promise<void> {
    try {
      let [route, rest] = this.#find(exchange.path);
      // A DELETE is taken at its word: cleaned, that of one receipt could become that of all.
      if (!route && exchange.method !== 'DELETE') {
        exchange.path = cleanPath(exchange.target.replace(/\?.*/s, ''));
        this.locate(exchange);
        [route, rest] = this.#find(exchange.path);
      }
      if (surplus && !route?.whenFull) throw nodeFull();
      if (!route) throw this.#notFound();
      await handlerOf(route, exchange.method)(exchange, rest);
    } catch (error) {
      exchange.refuse(asProblem(error));
    }
  }

  upgrade(upgrade: Upgrade, surplus: boolean): void {
    try {
      if (surplus) throw nodeFull();
      const accept = this.#routes.get(shapeOf(upgrade.exchange.path)[0])?.upgrade;
      if (!accept) throw this.#notFound();
      accept(upgrade);
    } catch (error) {
      upgrade.exchange.refuse(asProblem(error));
    }
  }

  #fit(exchange: Exchange, path: string): Fit {
    const [shape, rest] = shapeOf(path);
    if (exchange instanceof UpgradeExchange) {
      return this.#routes.get(shape)?.upgrade ? 'taken' : 'no route';
    }
    const route = this.#routeOf(shape, rest);
    if (!route) return 'no route';
    if (route.otherwise) return 'taken';
    const { method } = exchange;
    return method === 'OPTIONS' || Object.hasOwn(route.methods, method) ? 'taken' : 'wrong method';
  }

  #find(path: string): [route: Route | undefined, rest: string] {
    const [shape, rest] = shapeOf(path);
    return [this.#routeOf(shape, rest), rest];
  }

  #routeOf(shape: string, rest: string): Route | undefined {
    return this.#routes.get(shape) ?? this.#byFirstSegment(shape, rest);
  }

  #byFirstSegment(shape: string, rest: string): Route | undefined {
    const route = this.#routes.get(shape.slice(0, Math.max(0, shape.lastIndexOf('/'))));
    // The example of RFC 8292 section 4.1 posts to `/subscribe/`, with a slash at the end.
    return rest === '' || route?.anyRest ? route : undefined;
  }

  #notFound(): Problem {
    const served = [...this.#routes.values()].filter((route) => !route.elsewhere);
    const paths = served.map((route) => route.path);
    return new Problem('not_found', `This node serves only ${paths.join(', ')}.`);
  }
}

export function nodeFull(): Problem {
  return new Problem('overloaded', 'This node has as many connections as it may. Try again.', {
    retryAfterSeconds: 5,
  });
}

function shapeOf(path: string): [shape: string, rest: string] {
  const end = path.indexOf('/', 1);
  if (end < 0) return [path, ''];
  const rest = path.slice(end + 1);
  const segments = rest.includes('/') ? rest.split('/').length : 1;
  return [`${path.slice(0, end)}/${segments}`, rest];
}

function handlerOf({ methods, otherwise }: Route, method: string): Handler {
  const handler = Object.hasOwn(methods, method) ? methods[method] : otherwise;
  if (handler) return handler;
  const allow = [...Object.keys(methods), 'OPTIONS'].join(', ');
  if (method !== 'OPTIONS') {
    throw new Problem('method_not_allowed', `This resource takes ${allow}.`, {
      headers: { allow },
    });
  }
  return (exchange) => answerOptions(exchange, allow);
}

export function answerOptions(exchange: Exchange, allow: string): void {
  const asked = exchange.header('access-control-request-headers') ?? '';
  exchange.respond(204, {
    allow,
    'access-control-allow-methods': allow,
    'access-control-allow-headers': /^[\w\t ,.-]+$/.test(asked) ? asked : '*, Authorization',
    'access-control-max-age': '86400',
    vary: 'Access-Control-Request-Headers',
  });
}
