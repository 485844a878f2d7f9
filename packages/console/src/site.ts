import { readFile } from 'node:fs/promises';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Problem } from '@belfry/protocol';
import * as z from 'zod';
import { appsOf } from './apps.ts';
import type { ConsoleContext } from './context.ts';
import { devicesQuery } from './devices-query.ts';
import { deviceQuery, inspectDevice, listDevices } from './devices.ts';
import { refusalOf } from './guard.ts';
import { historyOf, historyQuery } from './history.ts';
import { readLocalCa } from './local-ca.ts';
import { overviewOf } from './overview.ts';
import { BadQuery, parseQuery } from './query.ts';
import { SharedAnswers } from './shared-answers.ts';
import { Trials } from './trials.ts';
import { spans, type Overview } from './wire.ts';

/** Built into dist/console, beside the dist/lib that this code runs from. */
const files = {
  '/': ['index.html', 'text/html; charset=utf-8'],
  '/console/main.js': ['main.js', 'text/javascript; charset=utf-8'],
  '/console/style.css': ['style.css', 'text/css; charset=utf-8'],
  '/console/icon.svg': ['icon.svg', 'image/svg+xml'],
} as const;

const securityHeaders = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
};

/** However many pages are open, a node asks the cluster the same thing at most this often. */
const overviewKeptMs = 500;
const answerKeptMs = 1_000;

interface Content {
  type: string;
  body: string | Buffer;
}

/** The console's share of the admin port. */
export class ConsoleSite {
  /** The first segments of its paths. */
  readonly paths = ['/', '/console'];
  readonly #context: ConsoleContext;
  readonly #names: string[];
  readonly #trials: Trials;
  readonly #contents = new Map<string, (query: string) => Promise<Content | undefined>>();

  constructor(context: ConsoleContext) {
    const { adminHost, consoleName = [] } = context.settings;
    this.#context = context;
    this.#names = [adminHost, ...consoleName].map((name) => name.toLowerCase());
    this.#trials = new Trials(context);

    for (const [path, [name, type]] of Object.entries(files)) {
      const file = new URL(`../console/${name}`, import.meta.url);
      this.#contents.set(path, async () => ({ type, body: await readFile(file) }));
    }
    this.#contents.set('/console/ca.pem', async () => {
      const body = await readLocalCa(context);
      return body === undefined ? undefined : { type: 'application/x-pem-file', body };
    });
    this.#share('/console/overview', z.object({}), overviewKeptMs, () => this.#askCluster());
    this.#share('/console/history', historyQuery, answerKeptMs, async ({ span }) =>
      historyOf(span, await context.history(spans[span].stepSeconds), context.now()),
    );
    this.#share('/console/devices', devicesQuery, answerKeptMs, (query) =>
      listDevices(context, query),
    );
    this.#share('/console/device', deviceQuery, answerKeptMs, ({ id }) =>
      inspectDevice(context, id),
    );
    this.#share('/console/apps', z.object({}), answerKeptMs, async () =>
      appsOf(await context.apps()),
    );
  }

  readonly answer: RequestListener = (request, response) => {
    this.#route(request, response).catch((error: unknown) => {
      if (error instanceof BadQuery) return send(response, 400, json({ detail: error.message }));
      if (error instanceof Problem) {
        return send(response, error.status, json({ detail: error.message }), error.headers);
      }
      this.#context.log.error({ err: error }, 'A request failed');
      send(response, 503, json({ detail: 'The cause is in the log of this node. Try again.' }));
    });
  };

  close(): Promise<void> {
    return this.#trials.close();
  }

  /** Serves at `path` what the cluster has to be asked for. */
  #share<Query>(
    path: string,
    schema: z.ZodType<Query>,
    keptMs: number,
    ask: (query: Query) => Promise<object>,
  ): void {
    const answers = new SharedAnswers(keptMs, async (query: Query) => json(await ask(query)));
    this.#contents.set(path, (query) => answers.to(parseQuery(schema, query)));
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (status: number, detail: string): void =>
      send(response, status, json({ detail }));
    const refusal = refusalOf(request.headers, this.#names);
    if (refusal) return refuse(403, refusal);
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('allow', 'GET, HEAD');
      return refuse(405, 'The console is read-only.');
    }

    const [path = '', ...query] = (request.url ?? '').split('?');
    const content = await this.#contents.get(path)?.(query.join('?'));
    if (content) return send(response, 200, content);
    if (path !== '/console/trial') return refuse(404, 'The console is at /.');
    if (!this.#trials.upgrade(request, response)) refuse(426, 'This is a WebSocket.');
  }

  async #askCluster(): Promise<Overview> {
    const { status, nodeName, version, delivery, origins } = this.#context;
    const needsToken = !delivery.gate.open;
    const own = { servedBy: nodeName, version, needsToken, deviceUrl: origins.connection };
    return { ...own, ...overviewOf(await status()) };
  }
}

function json(value: object): Content {
  return { type: 'application/json', body: `${JSON.stringify(value)}\n` };
}

function send(
  response: ServerResponse,
  status: number,
  { type, body }: Content,
  headers: Record<string, string> = {},
): void {
  response.writeHead(status, { ...headers, ...securityHeaders, 'content-type': type }).end(body);
}
