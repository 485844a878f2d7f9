/* global document, getComputedStyle */
import { ControlServer } from '@belfry/cluster';
import { click, launchBrowser, textsOf } from '../support/clients/browser.ts';
import { run } from '../support/child.ts';
import { totalsOf } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { Relay } from '../support/servers/relay.ts';
import { onRelease } from '../support/scratch.ts';
import { startTraffic } from '../support/belfry/traffic.ts';
import { until } from '../support/wait.ts';

const subscribeToken = 'let-me-ring';
let browser, deployment, page;
const errors = [];

beforeAll(async () => {
  // The receipt node alone asks for a token, so that one cluster shows both cases.
  const each = (service) => (service === 'receipt' ? { subscribeToken } : {});
  [browser, deployment] = await Promise.all([
    launchBrowser({
      'ui.systemUsesDarkTheme': 1,
      'layout.css.prefers-color-scheme.content-override': 2,
      'dom.events.testing.asyncClipboard': true,
    }),
    deploy('split', { drainSeconds: 3_600 }, { each }),
  ]);
  await newPage();
});
afterAll(() => deployment?.stop());
afterEach(() => {
  const [error] = errors.splice(0);
  if (error) throw error;
});

async function newPage() {
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error));
}

const textOf = async (selector) => (await textsOf(page, selector)).join('\n');
const shown = (selector, pattern) =>
  until(async () => pattern.test(await textOf(selector)), `${pattern} in ${selector}`);
const focused = () => page.evaluate(() => document.activeElement.id);
const receipts = (count) =>
  until(async () => {
    const badges = await textsOf(page, '#arrivals .badge');
    return badges.filter((text) => text === 'receipt 204').length === count;
  }, `${count} receipts`);

/** The tiles whose graph shows something. */
const drawn = () =>
  page.evaluate(() =>
    Array.from(document.querySelectorAll('#tiles article'))
      .filter((tile) => tile.querySelector('path[d^="M"]'))
      .map((tile) => tile.id),
  );

async function open(url, viewport = { width: 1280, height: 700 }) {
  await page.setViewport(viewport);
  await page.goto(url);
  await shown('#health', /node/);
}

async function subscribe() {
  await click(page, '#subscribe');
  await receipts(1);
  return /'(https:\S+\/push\/[\w-]+)'/.exec(await textOf('#command'))[1];
}

test('one node shows the whole cluster at work, with nothing from elsewhere', async () => {
  const traffic = await startTraffic(deployment);
  const { admin } = deployment.receipt[0];
  await open(admin);
  await shown('#health', /^4 nodes healthy$/);
  expect(await textsOf(page, '#nodes tbody th')).toEqual([
    'connection-0',
    'connection-1',
    'ingress-0',
    'receipt-0',
  ]);
  await shown('#connections .value', /^2$/);
  await shown('#backlog .value', /^[1-9]\d*$/);
  for (const id of ['accepted', 'delivered', 'refused']) {
    await shown(`#${id} .now`, /^[1-9][\d.]*\/s now$/);
    await shown(`#${id} .value`, /^[1-9][\d,]*$/);
  }
  for (const id of ['accept', 'delivery']) {
    await shown(`#${id}-latency .now`, /^[\d.]+ m?s now$/);
    await shown(`#${id}-latency .value`, /^[\d.]+ m?s$/);
  }
  // Only ingress accepts.
  const accepting = await textsOf(page, '#nodes [data-title="Accept p99"]');
  expect(accepting.map((text) => /\d/.test(text))).toEqual([false, false, true, false]);

  await until(async () => (await drawn()).length === 7, 'a graph of all but what expires');
  const loaded = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin),
  );
  expect(new Set(loaded)).toEqual(new Set([admin]));
  await traffic.stop();
});

test('totals, causes and graphs are of all nodes, and of the time when no page was open', async () => {
  await page.goto('about:blank');
  const http = new Http(deployment);
  const { push } = await http.subscribe();
  await http.send(push, 'brief', { ttl: '1' });
  // Each of these nodes refuses two.
  for (const node of [...deployment.connection, ...deployment.connection]) {
    expect((await http.h2('PUT', `${node.origin}/subscribe`)).status).toBe(405);
  }
  const totalOf = async (name) =>
    (await Promise.all(deployment.nodes.map(totalsOf))).reduce((sum, one) => sum + one[name], 0);
  await until(() => totalOf('expired'), 'the message to expire');

  await open(deployment.receipt[0].admin);
  for (const name of ['accepted', 'delivered', 'expired', 'refused']) {
    const total = (await totalOf(name)).toLocaleString('en');
    await shown(`#${name} .value`, new RegExp(`^${total}$`));
    expect(await textOf(`#${name} .note`)).toBe(`${total} since the start`);
  }
  expect(await textsOf(page, '#refusals tr:has(code) :is(span, code, td)')).toEqual(
    expect.arrayContaining(['The resource does not take this method', 'method_not_allowed', '4']),
  );

  await page.select('#span', 'day');
  await open(deployment.receipt[0].admin);
  await shown('#expired figcaption', /^last 24 hpeak \d+ in 15 min$/);
  expect(await drawn()).toHaveLength(8);
});

test('a node that keeps no history, as release 0.1, is named and counts since the start', async () => {
  const { admin } = deployment.ingress[0];
  const before = await (await fetch(`${admin}/console/history`)).json();
  const old = new ControlServer({});
  onRelease(() => old.close());
  old.serve({ Describe: () => ({ name: 'old', state: 'ready', totals: { accepted: 5_000 } }) });
  const entry = `${Date.now() + 600_000} 127.0.0.1:${await old.listen('127.0.0.1:0')}`;
  await redisCommand(deployment.redis, 'hset', 'belfry:nodes', 'old', entry);

  await open(admin);
  await shown('#history-notes', /^old runs an older release/);
  const [day, sinceStart] = [before.day.accepted, before.sinceStart.accepted + 5_000];
  expect(await textOf('#accepted .value')).toBe(day.toLocaleString('en'));
  expect(await textOf('#accepted .note')).toBe(
    `${sinceStart.toLocaleString('en')} since the start`,
  );
  await old.close();
  await shown('#history-notes', /^old does not answer, so totals and graphs leave it out.$/);
  await redisCommand(deployment.redis, 'hdel', 'belfry:nodes', 'old');
  await shown('#history-notes', /^$/);
});

test('by keyboard and through a tunnel: the copied command sends, and its receipt shows', async () => {
  const tunnel = await Relay.to(deployment.ingress[0].settings.adminPort);
  await open(`http://localhost:${tunnel.port}/`);
  await page.focus('#copy-firefox');
  await page.keyboard.press('Enter');
  await shown('#copy-firefox', /^Copied$/);
  const { origin } = deployment.connection[0];
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    `${origin.replace('https', 'wss')}/`,
  );
  expect(await textOf('#distributor-url')).toBe(origin);
  expect(await textOf('#connect p:not([hidden])')).toMatch(
    /^\s*No other machine can reach[^]*url\.\s*$/,
  );
  await page.keyboard.press('Tab');
  expect(await focused()).toBe('subscribe');
  await page.keyboard.press('Enter');
  await receipts(1);

  const text = `@it's "$HOME" \`id\` \\ <b>bold</b> é`;
  expect(await focused()).toBe('text');
  await page.$eval('#text', (field) => field.select());
  await page.keyboard.type(text);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await shown('#copy', /^Copied$/);
  const command = await page.evaluate(() => navigator.clipboard.readText());
  expect(command).toBe(await textOf('#command'));

  const { stdout, stderr } = await run('sh', ['-c', command]);
  expect(stderr + stdout).toMatch(/^HTTP\/\S+ 202/);
  await receipts(2);
  expect((await textsOf(page, '#arrivals .text'))[0]).toBe(text);
  expect(await page.$('#arrivals b')).toBeNull();
});

test('the policy of the page stops markup, and a body that is not text is described', async () => {
  await open(deployment.connection[1].admin);
  const push = await subscribe();
  const http = new Http(deployment);
  await http.send(push, Buffer.from([0xff, 0xfe, 0]));
  await shown('#arrivals .text', /^3 bytes, encrypted or binary/);
  expect((await textsOf(page, '#arrivals .badge'))[0]).toBe('no receipt');
  const markup = page.$eval('#arrivals', (list) => (list.innerHTML = '<b>bold</b>'));
  await expect(markup).rejects.toThrow(/CSP|Trusted/);
  expect((await until(() => errors.shift())).message).toContain('require-trusted-types-for');

  await page.close();
  await newPage();
  await until(async () => (await http.send(push)).status === 404, 'the subscription to go');
});

test('with --subscribe-token, the page asks for it', async () => {
  await open(deployment.receipt[0].admin);
  expect(await textOf('#connect p:not([hidden])')).toContain('belfry admin invite NAME');
  expect(await page.content()).not.toContain(subscribeToken);
  await page.type('#token', 'wrong\n');
  await shown('#trial-state', /not the subscribe token/);
  await page.$eval('#token', (field) => field.select());
  await page.type('#token', subscribeToken);
  const push = await subscribe();

  await click(page, '#subscribe');
  expect(await textOf('#command')).toBe('');
  const http = new Http(deployment);
  await until(async () => (await http.send(push)).status === 404, 'the subscription to go');
});

test("the theme is the system's until another is chosen, and a phone needs no side scroll", async () => {
  const isDark = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
  const phone = { width: 340, height: 700 };
  await open(deployment.connection[0].admin, phone);
  expect(await isDark()).toBe(true);
  await page.select('#theme', 'light');
  await open(deployment.connection[0].admin, phone);
  expect(await isDark()).toBe(false);

  await new Http(deployment).send(await subscribe(), 'x'.repeat(300));
  await shown('#arrivals .text', /x{300}/);
  const overflow = await page.$eval('html', (html) => html.scrollWidth - html.clientWidth);
  expect(overflow).toBe(0);
});

test('an open page shows a lost back end, holds up no drain, and says when its node has gone', async () => {
  const [node] = deployment.receipt;
  await open(node.admin);
  await page.type('#token', subscribeToken);
  const push = await subscribe();
  await deployment.nats.kill();
  await shown('#health', /^Trouble on 4 of 4 nodes$/);
  expect(await textsOf(page, '#nodes .badge')).toEqual(Array(4).fill('ready, no NATS'));

  // The drain may take an hour, and this test may not.
  expect(await node.stop('SIGTERM')).toEqual({ code: 0, signal: null });
  expect((await new Http(deployment).send(push)).status).toBe(404);
  await shown('#trial-state', /shutting down/);
  await shown('#warnings', /does not answer/);
});
