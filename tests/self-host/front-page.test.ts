/* global document, getComputedStyle, innerWidth */
import { launchBrowser, textsOf } from '../support/clients/browser.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { Http } from '../support/clients/http.ts';
import { onDemand } from '../support/belfry/on-demand.ts';

const cluster = onDemand();
const http = new Http(cluster);
const secret = 'let-me-ring';
/** Unescaped, `&copy` would be shown as a sign. */
const url = "https://push.example.org/it's&copy";
const asBrowser = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };

let open, closed, others;
beforeAll(async () => {
  const elsewhere = { connectionUrl: 'https://devices.example.org' };
  [open, closed, ...others] = await Promise.all([
    cluster.add({}, ['connection']),
    cluster.add({ tls: 'off', publicUrl: url, subscribeToken: secret }),
    cluster.add(elsewhere, ['ingress']),
    cluster.add(elsewhere, ['receipt']),
    cluster.add({ ...elsewhere, gatewayToken: secret }, ['gateway']),
  ]);
});

describe.each(['h1', 'h2'])('over %s', (version) => {
  const ask = (method, target, headers = {}) => http[version](method, target, { headers });

  test('/healthz answers on the public port of each service', async () => {
    for (const { origin } of [open, closed, ...others]) {
      const { status, text } = await ask('GET', `${origin}/healthz`);
      expect([status, JSON.parse(text)]).toEqual([200, { state: 'alive' }]);
      expect((await ask('HEAD', `${origin}/healthz`)).status).toBe(200);
    }
  });

  test('a browser is told where devices connect, by each service', async () => {
    const { status, headers, text } = await ask('GET', open.origin, asBrowser);
    expect([status, headers['content-type']]).toEqual([200, 'text/html; charset=utf-8']);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; (?!.*unsafe)/);
    expect(text).toContain(`>wss://localhost:${open.settings.port}/<`);
    expect(text).not.toMatch(/invitation|token|Insecure/i);
    for (const { origin } of others) {
      expect((await ask('GET', origin, asBrowser)).text).toContain('>wss://devices.example.org/<');
    }
  });

  test('other clients are refused', async () => {
    for (const headers of [{}, { accept: '*/*' }, { accept: 'text/html;q=0, */*' }]) {
      expectProblem(await ask('GET', open.origin, headers), 426, 'upgrade_required');
      expectProblem(await ask('GET', others[0].origin, headers), 404, 'not_found', /devices\./);
    }
  });
});

test('the page has no token, and nothing of the request', async () => {
  const forged = { ...asBrowser, host: 'other.test', 'x-forwarded-host': 'other.test' };
  const plain = await http.h1('GET', closed.origin, { headers: asBrowser });
  const asked = await http.h1('GET', `${closed.origin}/?token=${secret}`, { headers: forged });
  expect(asked.text).toBe(plain.text);
  expect(JSON.stringify([asked.headers, asked.text])).not.toContain(secret);
});

test('in Firefox it asks for an invitation, is styled under its policy, and fits a phone', async () => {
  const page = await (await launchBrowser()).newPage();
  await page.setViewport({ width: 320, height: 640 });
  await page.goto(closed.origin);
  expect(await textsOf(page, 'h2')).toContain('You need an invitation');
  const forApps = `${url}/?token=YOUR-TOKEN`;
  expect(await textsOf(page, '.url')).toEqual([forApps, forApps.replace('http', 'ws'), forApps]);
  const seen = await page.evaluate(() => ({
    display: getComputedStyle(document.querySelector('.url')).display,
    hasIcon: document.querySelector('img').naturalWidth > 0,
    fits: document.documentElement.scrollWidth <= innerWidth,
  }));
  expect(seen).toEqual({ display: 'block', hasIcon: true, fits: true });
});
