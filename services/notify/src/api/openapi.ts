import { catalogue } from '@belfry/protocol';
import * as z from 'zod';
import { apiPath, operation, type Access, type Operation } from './operation.ts';

type JsonSchema = z.core.JSONSchema.JSONSchema;

const security: Record<Access, object[]> = {
  none: [],
  key: [{ apiKey: [] }],
  token: [{ userToken: [] }],
  'key or token': [{ apiKey: [] }, { userToken: [] }],
};

/** The operation that describes the others, and itself. */
export function openApiOperation(
  others: readonly Operation[],
  service: { origin: string; version: string },
): Operation {
  let document: object | undefined;
  const own: Operation = operation({
    method: 'GET',
    path: '/openapi.json',
    access: 'none',
    described: {
      id: 'getOpenApi',
      summary: 'This document',
      answers: { 200: { description: 'OpenAPI 3.1', schema: z.looseObject({}) } },
    },
    handle: () => ({ status: 200, body: (document ??= documentOf([...others, own], service)) }),
  });
  return own;
}

function documentOf(
  operations: readonly Operation[],
  { origin, version }: { origin: string; version: string },
): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const one of operations) {
    if (one.described)
      (paths[one.path] ??= {})[one.method.toLowerCase()] = describe(one, one.described);
  }
  const problem = z.object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.enum(Object.keys(catalogue)),
    detail: z.string().describe('What was wrong, and what is expected'),
    field: z.string().optional().describe('The field, parameter or header that was wrong'),
  });
  return {
    openapi: '3.1.0',
    info: { title: 'Belfry notify', version, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: origin + apiPath }],
    paths,
    components: {
      securitySchemes: {
        apiKey: { type: 'http', scheme: 'bearer', description: "An app's API key" },
        userToken: { type: 'http', scheme: 'bearer', description: "A token for one user's pages" },
      },
      responses: {
        Problem: {
          description: 'A refusal. After 429 or 503, try again as Retry-After says.',
          content: { 'application/problem+json': { schema: jsonSchemaOf(problem, 'output') } },
        },
      },
    },
  };
}

function describe(
  one: Operation,
  { id, summary, answers }: NonNullable<Operation['described']>,
): object {
  const responses = Object.entries(answers).map(
    ([status, { description, schema }]): [string, object] => [
      status,
      {
        description,
        content: schema && { 'application/json': { schema: jsonSchemaOf(schema, 'output') } },
      },
    ],
  );
  const refusal = { $ref: '#/components/responses/Problem' };
  return {
    operationId: id,
    summary,
    security: security[one.access],
    parameters: [
      ...parametersOf(one.params, 'path'),
      ...parametersOf(one.query, 'query'),
      ...parametersOf(one.headers, 'header'),
    ],
    requestBody: one.body && {
      required: true,
      content: {
        'application/json': { schema: jsonSchemaOf(one.body, 'input') },
        'text/plain': one.fromText && { schema: { type: 'string' } },
      },
    },
    responses: { ...Object.fromEntries(responses), '4XX': refusal, '503': refusal },
  };
}

function parametersOf(schema: z.ZodType | undefined, place: string): object[] {
  const { properties = {}, required = [] } = schema ? jsonSchemaOf(schema, 'input') : {};
  return Object.entries(properties).map(([name, property]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: property,
  }));
}

function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  return { ...z.toJSONSchema(schema, { io }), $schema: undefined };
}
