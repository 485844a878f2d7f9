import { answerOptions, nodeFull, type Exchange, type Route } from '@belfry/listener';
import { asProblem, cleanPath, matrixPath, Problem } from '@belfry/protocol';
import { holderOf, LargeBodies, type ServiceContext } from '@belfry/shared-routes';
import { answer, answerError } from './answers.ts';
import { relay } from './relay.ts';
import { parseRequest } from './request.ts';

const maxBodyBytes = 1024 * 1024;
const allow = 'GET, HEAD, POST, OPTIONS';
const discovery = { unifiedpush: { gateway: 'matrix' } };

/** The push gateway API of Matrix, for Belfry's own endpoints. */
export function matrixRoute(context: ServiceContext): Route {
  const { delivery, listener, origins } = context;
  const bodies = new LargeBodies();

  async function notify(exchange: Exchange): Promise<void> {
    if (listener.isSurplus(exchange)) throw nodeFull();
    const sender = holderOf(context, exchange);
    const step = delivery.tracing?.request(exchange.method, matrixPath, exchange.headers);
    try {
      const { fault, rejected, accepted } = await bodies.holding(exchange, maxBodyBytes, (body) =>
        relay(context, parseRequest(body, origins.ingress), sender, step),
      );
      step?.answered(fault ? { error: fault } : { status: 200 });
      if (fault) return answerError(exchange, fault);
      // Whatever the status, a request that reached nobody was waste.
      if (accepted === 0) exchange.refusedWith = 404;
      answer(exchange, 200, { rejected });
    } catch (error) {
      step?.answered({ error });
      throw error;
    }
  }

  async function dispatch(exchange: Exchange, rest: string): Promise<void> {
    // The router goes by the first segment, and the number of those after it.
    if (cleanPath(`/_matrix/${rest}`) !== matrixPath) {
      throw new Problem('not_found', `Of the Matrix APIs, only ${matrixPath} is served here.`);
    }
    const { method } = exchange;
    if (method === 'POST') return notify(exchange);
    if (method === 'GET' || method === 'HEAD') return answer(exchange, 200, discovery);
    if (method === 'OPTIONS') return answerOptions(exchange, allow);
    throw new Problem('method_not_allowed', `The gateway takes ${allow}.`, { headers: { allow } });
  }

  return {
    path: matrixPath,
    methods: {},
    otherwise: (exchange, rest) =>
      dispatch(exchange, rest).catch((error: unknown) => {
        const problem = asProblem(error);
        listener.refused(problem);
        answerError(exchange, problem);
      }),
    // An app whose discovery fails turns to a public gateway, and stays there.
    whenFull: true,
  };
}
