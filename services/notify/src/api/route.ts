import type { Tracing } from '@belfry/delivery';
import type { Exchange, Route } from '@belfry/listener';
import { Problem } from '@belfry/protocol';
import { LargeBodies } from '@belfry/shared-routes';
import type * as z from 'zod';
import { limits } from '../limits.ts';
import { parseBody } from './body.ts';
import type { Doorkeeper } from './doorkeeper.ts';
import { FieldProblem, parseFields } from './fields.ts';
import { apiPath, type Operation } from './operation.ts';
import { answerOptionsOf, isForPages } from './pages.ts';

const jsonHeaders = { 'content-type': 'application/json', 'cache-control': 'no-store' };

/** Serves the operations under `/api/v1`. */
export function apiRoute(
  operations: readonly Operation[],
  doorkeeper: Doorkeeper,
  tracing: Tracing | undefined,
): Route {
  const bodies = new LargeBodies();
  const resources = [...new Set(operations.map(({ path }) => path))].map((path) => ({
    pattern: patternOf(apiPath + path),
    offered: operations.filter((operation) => operation.path === path),
  }));

  async function dispatch(exchange: Exchange): Promise<void> {
    const resource = resources.find(({ pattern }) => pattern.test(exchange.path));
    exchange.crossOrigin = resource?.offered.some(isForPages) ?? false;
    if (!resource) throw notFound();
    const { pattern, offered } = resource;
    const method = exchange.method === 'HEAD' ? 'GET' : exchange.method;
    const operation = offered.find((one) => one.method === method);
    if (operation) return perform(operation, exchange, pattern.exec(exchange.path)?.groups ?? {});
    const allow = [...offered.map((one) => one.method), 'OPTIONS'].join(', ');
    if (method === 'OPTIONS') return answerOptionsOf(exchange, offered, allow);
    throw new Problem('method_not_allowed', `This resource takes ${allow}.`, {
      headers: { allow },
    });
  }

  async function perform(
    operation: Operation,
    exchange: Exchange,
    segments: Record<string, string>,
  ): Promise<void> {
    const step = tracing?.request(operation.method, apiPath + operation.path, exchange.headers);
    try {
      const named = decoded(segments);
      const caller = await doorkeeper.admit(exchange, operation.access, named.user);
      const call = {
        caller,
        params: operation.params ? parseFields(operation.params, named) : named,
        query: operation.query && parseFields(operation.query, queryOf(exchange)),
        headers: operation.headers && headersOf(exchange, operation.headers),
        exchange,
        step,
      };
      const { body: schema, maxBodyBytes = limits.bodyBytes } = operation;
      const reply = await (schema
        ? bodies.holding(exchange, maxBodyBytes, async (bytes) =>
            operation.handle({
              ...call,
              body: parseFields(schema, parseBody(bytes, exchange, operation)),
            }),
          )
        : operation.handle({ ...call, body: undefined }));
      step?.answered({ status: reply?.status ?? 200 });
      if (reply?.body)
        exchange.respond(reply.status, jsonHeaders, `${JSON.stringify(reply.body)}\n`);
      else if (reply) exchange.respond(reply.status);
    } catch (error) {
      step?.answered({ error });
      throw error;
    }
  }

  return { path: '/api', anyRest: true, methods: {}, otherwise: dispatch };
}

/** It forgives no stray slash: that is what a client leaves of `/users/42/subscriptions/..`. */
function patternOf(path: string): RegExp {
  return new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`);
}

function decoded(segments: Record<string, string>): Record<string, string> {
  const entries = Object.entries(segments).map(([name, segment]): [string, string] => {
    try {
      // Some clients send UTF-8 as it is, which Node has read as Latin-1.
      const escaped = segment.replace(
        /[\x80-\xff]/g,
        (byte) => `%${byte.charCodeAt(0).toString(16)}`,
      );
      return [name, decodeURIComponent(escaped)];
    } catch {
      throw new FieldProblem(
        name,
        'must be percent-encoded UTF-8 in the path. Write "%" as "%25".',
      );
    }
  });
  return Object.fromEntries(entries);
}

/** A parameter that is given twice becomes a list, which no schema takes. */
function queryOf({ target }: Exchange): object {
  const query = new URLSearchParams(/\?.*/s.exec(target)?.[0]);
  const valueOf = (all: string[]): unknown => (all.length > 1 ? all : all[0]);
  return Object.fromEntries([...query.keys()].map((name) => [name, valueOf(query.getAll(name))]));
}

function headersOf(exchange: Exchange, schema: z.ZodType): unknown {
  const names = Object.keys((schema as z.ZodObject).shape);
  const given = names.map((name) => [name, exchange.header(name.toLowerCase())]);
  return parseFields(schema, Object.fromEntries(given));
}

function notFound(): Problem {
  return new Problem(
    'not_found',
    `The API has no such path; ${apiPath}/openapi.json lists them. A user's id must be percent-encoded, with "/" as "%2F", and cannot be empty, "." or "..".`,
  );
}
