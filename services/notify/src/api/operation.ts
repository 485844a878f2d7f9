import type { Step } from '@belfry/delivery';
import type { Exchange } from '@belfry/listener';
import type * as z from 'zod';
import type { App } from '../apps/app.ts';
import type { UserToken } from '../users/tokens.ts';

export const apiPath = '/api/v1';

/** Who has asked, for each kind of authorisation. */
export interface Callers {
  none: undefined;
  key: { app: App; token?: undefined };
  /** A token is taken only for its own user, which the path names as `{user}`. */
  'key or token': { app: App; token?: UserToken };
  token: { app: App; token: UserToken };
}

export type Access = keyof Callers;

/** A request that has passed every check of its operation. */
export interface Call<Kind extends Access, Params, Query, Headers, Body> {
  caller: Callers[Kind];
  params: Params;
  query: Query;
  headers: Headers;
  body: Body;
  exchange: Exchange;
  /** If requests are traced. */
  step: Step | undefined;
}

/** A status, and what is sent as JSON. */
export interface Reply {
  status: number;
  body?: object;
}

/** One route of the API. Its schemas check each request, and are its part of the OpenAPI document. */
export interface Operation<
  Kind extends Access = Access,
  Params = unknown,
  Query = unknown,
  Headers = unknown,
  Body = unknown,
> {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** Under `/api/v1`. Each `{name}` takes one segment. */
  path: string;
  access: Kind;
  /** Whether CORS is open on its path. Unless this says otherwise, it is where a token is taken. */
  forPages?: boolean;
  /** Without it, the OpenAPI document leaves the operation out. */
  described?: {
    id: string;
    summary: string;
    /** The successful ones, by status. */
    answers: Record<number, { description: string; schema?: z.ZodType }>;
  };
  params?: z.ZodType<Params>;
  /** Without it, the query is not looked at. */
  query?: z.ZodType<Query>;
  /** By their usual spelling, such as `Idempotency-Key`. */
  headers?: z.ZodType<Headers>;
  /** A JSON object, under any content type. */
  body?: z.ZodType<Body>;
  /** With it, only a JSON content type is read as JSON. Any other is text, which this makes a body of. */
  fromText?: (text: string, exchange: Exchange) => object;
  maxBodyBytes?: number;
  /** Returns nothing if it has answered through `exchange` itself. */
  handle(
    call: Call<Kind, Params, Query, Headers, Body>,
  ): Promise<Reply | undefined> | Reply | undefined;
}

/** Gives `handle` the types of its own schemas. */
export function operation<Kind extends Access, Params, Query, Headers, Body>(
  one: Operation<Kind, Params, Query, Headers, Body>,
): Operation {
  return one;
}
