import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { deployNotify } from '../notify/site.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { sql } from '../support/database/postgres.ts';
import { freePort, onRelease } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const attributesOf = ({ attributes = [] }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** An OTLP receiver that keeps what it is sent, and each item of JSON with the attributes of its process. */
async function startCollector() {
  const collector = { spans: [], metrics: [], requests: [] };
  const server = createServer(async (request, response) => {
    const { url: path, headers } = request;
    const body = await textOf(request);
    collector.requests.push({ path, headers, body });
    if (headers['content-type'] !== 'application/json') return response.end();
    const { resourceSpans, resourceMetrics } = JSON.parse(body);
    for (const { resource, scopeSpans, scopeMetrics } of resourceSpans ?? resourceMetrics) {
      const from = (item) => ({ ...item, from: attributesOf(resource) });
      collector.spans.push(...(scopeSpans ?? []).flatMap(({ spans }) => spans.map(from)));
      collector.metrics.push(...(scopeMetrics ?? []).flatMap(({ metrics }) => metrics.map(from)));
    }
    response.writeHead(200, { 'content-type': 'application/json' }).end('{}');
  });
  await once(server.listen(await freePort(), '127.0.0.1'), 'listening');
  onRelease(() => server.close().closeAllConnections());
  return Object.assign(collector, { url: `http://127.0.0.1:${server.address().port}` });
}

test('a trace follows a notification from the API call to its push, and names no user', async () => {
  const collector = await startCollector();
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_BSP_SCHEDULE_DELAY: '100',
  };
  const { deployment, site, service } = await deployNotify('single', {}, { env });
  const { endpoint } = await site.subscribe('customer-42', service);
  service.answer('Unavailable', { times: 1 });
  const traceId = 'a'.repeat(32);
  const headers = { traceparent: `00-${traceId}-${'1'.repeat(16)}-01` };
  const { id } = await site.ask(202, 'POST', '/users/customer-42/notifications', 'Private', {
    headers,
  });
  const spans = () => collector.spans.filter((span) => span.traceId === traceId);
  await until(() => spans().length === 3, 'three spans');

  const request = spans().find(({ name }) => name === 'POST /api/v1/users/{user}/notifications');
  const pushes = spans().filter(({ parentSpanId }) => parentSpanId === request.spanId);
  expect(pushes.map((span) => ({ name: span.name, ...attributesOf(span) }))).toMatchObject(
    ['busy', 'taken'].map((result) => ({
      name: 'push',
      'belfry.notification.id': id,
      'belfry.result': result,
    })),
  );
  for (const kept of ['customer-42', 'Private', endpoint.slice(-20)]) {
    expect(JSON.stringify(collector.requests)).not.toContain(kept);
  }
  await deployment.stop();
});

const scrape = async (node) => (await fetch(`${node.admin}/metrics`)).text();

describe('export over OTLP', () => {
  let collector, deployment, http;
  beforeAll(async () => {
    collector = await startCollector();
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_EXPORTER_OTLP_HEADERS: 'x-tenant=bells',
      OTEL_SERVICE_NAME: 'push',
      OTEL_BSP_SCHEDULE_DELAY: '100',
      OTEL_METRIC_EXPORT_INTERVAL: '1000',
      OTEL_METRIC_EXPORT_TIMEOUT: '1000',
    };
    const counts = { ingress: 1, connection: 1, receipt: 0 };
    const settings = { logLevel: 'debug', receiptUrl: 'https://localhost' };
    deployment = await deploy('split', settings, { env, counts });
    http = new Http(deployment);
  });
  afterAll(() => deployment?.stop());

  async function traceOf(traceId) {
    const spans = () => collector.spans.filter((span) => span.traceId === traceId);
    await until(() => spans().length === 4, 'four spans');
    const nameOf = (id) => spans().find(({ spanId }) => spanId === id)?.name ?? id;
    const line = (span) =>
      `${nameOf(span.parentSpanId)} > ${span.name} @ ${span.from['service.instance.id']}`;
    return spans().map(line).sort();
  }

  test("one trace follows a message from the sender's traceparent to its delivery", async () => {
    const { url, push } = await http.subscribe();
    const [stored, live, unsampled] = ['a', 'b', 'c'].map((digit) => digit.repeat(32));
    const sender = '1'.repeat(16);
    await http.send(push, '', { traceparent: `00-${stored}-${sender}-01` });
    const monitor = await eventMonitor(http, at(deployment.connection[0], url));
    await monitor.received(1);
    await http.send(push, '', { traceparent: `00-${unsampled}-${sender}-00` });
    await http.send(push, '', { traceparent: `00-${live}-${sender}-01` });
    await monitor.received(3);

    const request = 'POST /push/{token}';
    const accepting = [
      `${sender} > ${request} @ ingress-0`,
      `${request} > commit @ ingress-0`,
      `${request} > publish @ ingress-0`,
    ];
    expect(await traceOf(live)).toEqual([...accepting, 'publish > deliver @ connection-0'].sort());
    expect(await traceOf(stored)).toEqual(
      [...accepting, `${request} > deliver @ connection-0`].sort(),
    );
    expect(collector.spans.filter(({ traceId }) => traceId === unsampled)).toEqual([]);
    expect(monitor.raw).not.toContain(live);

    for (const node of [deployment.ingress[0], deployment.connection[0]]) {
      const lines = node.log
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      expect(lines.map((line) => line.trace_id)).toContain(live);
    }
    const secrets = [url, push, monitor.items[0].id].map((text) => text.split('/').at(-1));
    const everything = JSON.stringify(collector.requests) + (await scrape(deployment.ingress[0]));
    for (const secret of [...secrets, new URL(deployment.databaseUrl).password]) {
      expect(everything).not.toContain(secret);
    }
  });

  test('a request has its status code, and a commit that fails is marked', async () => {
    const { push } = await http.subscribe();
    async function spansOf(digit, headers) {
      const traceparent = `00-${digit.repeat(32)}-${'1'.repeat(16)}-01`;
      await http.send(push, '', { traceparent, ...headers });
      const own = () => collector.spans.filter(({ traceId }) => traceId === digit.repeat(32));
      await until(() => own().some(({ name }) => name.startsWith('POST')), 'the request');
      const described = (span) => {
        const { 'http.response.status_code': status, 'error.type': type } = attributesOf(span);
        return [span.name, status, type, span.status.code === 2 && 'failed']
          .filter(Boolean)
          .join(' ');
      };
      return own().map(described).sort();
    }
    expect(await spansOf('d')).toEqual(['POST /push/{token} 201', 'commit', 'publish']);
    expect(await spansOf('e', { urgency: 'soon' })).toEqual([
      'POST /push/{token} 400 urgency_invalid',
    ]);

    await deployment.sql('alter table belfry.messages rename to away');
    const failed = await spansOf('f');
    await deployment.sql('alter table belfry.away rename to messages');
    expect(failed).toEqual([
      'POST /push/{token} 503 database_unavailable failed',
      'commit database_unavailable failed',
    ]);
  });

  test('metrics are the same on /metrics and over OTLP', async () => {
    const [ingress] = deployment.ingress;
    await http.send((await http.subscribe()).push, '', { ttl: 'soon' });
    const text = await scrape(ingress);
    expect(text).toContain('belfry_requests_refused_total{code="ttl_invalid"} 1\n');
    expect(text).toContain('belfry_backend_up{backend="nats"} 1\n');

    const scraped = [...text.matchAll(/^# TYPE (\w+?)(?:_total)? /gm)].map(([, name]) => name);
    const exported = () =>
      new Set(
        collector.metrics
          .filter(({ from }) => from['service.instance.id'] === 'ingress-0')
          .map(({ name }) => name),
      );
    await until(() => scraped.every((name) => exported().has(name)), 'every metric over OTLP');
    expect(collector.metrics[0].from['service.name']).toBe('push');
    expect(collector.requests[0].headers['x-tenant']).toBe('bells');
  });

  test('a signal that is not asked for is not exported, and leaves nothing in a message', async () => {
    const collector = await startCollector();
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
      OTEL_TRACES_EXPORTER: 'none',
      OTEL_METRICS_EXPORTER: 'prometheus,otlp',
    };
    await deployment.sql('create database single');
    const databaseUrl = new URL('/single', deployment.databaseUrl).href;
    const single = await deploy('single', { databaseUrl }, { env });
    const http = new Http(single);
    const { url, push } = await http.subscribe();
    await http.send(push, '', { traceparent: `00-${'a'.repeat(32)}-${'1'.repeat(16)}-01` });
    await (await eventMonitor(http, url)).received(1);
    expect(await sql(databaseUrl, 'select traceparent from belfry.messages')).toEqual([
      { traceparent: null },
    ]);

    const text = await scrape(single.nodes[0]);
    for (const line of [
      'belfry_messages_accepted_total 1',
      'belfry_messages_delivered_total 1',
      'belfry_accept_duration_seconds_count 1',
      'belfry_batch_size_sum{operation="accept"} 1',
      'belfry_connections{protocol="event_stream"} 1',
    ]) {
      expect(text.split('\n')).toContain(line);
    }
    // Stopping exports what is left, by default as protobuf.
    await single.stop();
    const exports = collector.requests.map(
      ({ path, headers }) => `${path} ${headers['content-type']}`,
    );
    expect(new Set(exports)).toEqual(new Set(['/v1/metrics application/x-protobuf']));
    expect(collector.requests.at(-1).body).toContain('belfry_messages_accepted');
  });
});
