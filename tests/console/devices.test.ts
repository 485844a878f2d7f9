/* global document, history */
import { idOf, newToken } from '@belfry/protocol';
import { logged } from '../support/belfry/admin.ts';
import { click, launchBrowser, textsOf } from '../support/clients/browser.ts';
import { call } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Http } from '../support/clients/http.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

const markup = '<img src=x onerror="document.title=1">';
const long = 'W'.repeat(64);
/** It is only shown: the devices connect to the node itself. */
const connectionUrl = 'https://push.example.org/bell';
const phone = { width: 340, height: 700 };
let deployment, node, page, kitchen, silent, mute;
const errors = [];

/** A device that came by an invitation, with one subscription. */
async function invited(name) {
  const token = newToken();
  await call(node, 'Invite', { name, id: idOf('invitation', token) });
  const socket = await Socket.greet(deployment, {}, { path: `/?token=${token}` });
  const { pushEndpoint: push } = await socket.register();
  const [{ id }] = (await call(node, 'Devices', { invitation: name })).devices;
  return { id, socket, push, secrets: [token, socket.uaid, push.split('/').at(-1)] };
}

beforeAll(async () => {
  let browser;
  [browser, deployment] = await Promise.all([
    launchBrowser(),
    deploy('single', { inviteOnly: true, nodeName: 'home', connectionUrl }),
  ]);
  [node] = deployment.nodes;
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error));

  const http = new Http(deployment);
  [kitchen, silent, mute] = await Promise.all(['Kitchen', markup, long].map(invited));
  await http.send(kitchen.push, 'arrives');
  kitchen.socket.acknowledge((await kitchen.socket.notified(1))[0]);
  await silent.socket.close();
  await http.send(silent.push, 'waits', { ttl: '3600', urgency: 'high', topic: 'door' });
  await http.send(silent.push, '', { ttl: '<b>soon</b>' });
  await http.send(mute.push, 'is not acknowledged', { ttl: '3600' });
  await until(async () => (await call(node, 'Inspect', { id: kitchen.id })).waitingCount === 0);
});
afterAll(() => deployment?.stop());
afterEach(() => {
  const [error] = errors.splice(0);
  if (error) throw error;
});

const textOf = async (selector) => (await textsOf(page, selector)).join('\n');
const shown = (selector, pattern) =>
  until(async () => pattern.test(await textOf(selector)), `${pattern} in ${selector}`);
const listed = () =>
  page.evaluate(() => Array.from(document.querySelectorAll('.link'), ({ value }) => value));
const lists = (ids) => until(async () => String(await listed()) === String(ids), `${ids} listed`);
const cellsOf = (id) =>
  textsOf(page, `tr:has([value="${id}"]) :is(bdi, code, .badge, td:not(.state))`);
const troubleOf = ({ id }) => `tr:has([value="${id}"]) .trouble`;
const overflowOf = (selector) => page.$eval(selector, (one) => one.scrollWidth - one.clientWidth);

async function open(viewport = { width: 1280, height: 900 }) {
  await page.setViewport(viewport);
  await page.goto(node.admin);
  await shown('#device-total', /in all/);
}

async function facts() {
  const texts = (name) => textsOf(page, `#facts > :not([hidden]) ${name}`);
  const [titles, values] = await Promise.all([texts('dt'), texts('dd')]);
  return Object.fromEntries(titles.map((title, index) => [title, values[index]]));
}

describe('with three devices', () => {
  test('a glance shows the day, and which one is silent; names are text', async () => {
    await open();
    await shown('#tiles .value', /^3\n2\n0\n1\n2\n2\n/);
    expect(await textOf('#device-total')).toBe('3 in all');
    expect(await cellsOf(kitchen.id)).toEqual(
      `Kitchen|${kitchen.id.slice(0, 12)}|connected|WebSocket|home|now|1|0`.split('|'),
    );
    const [name, , ...cells] = await cellsOf(silent.id);
    expect(name).toBe(markup);
    expect(cells.join('|')).toMatch(/^offline, 1 waiting\|WebSocket\|–\|\d+ \w+ ago\|1\|1$/);
    expect(await textOf(troubleOf(kitchen))).toBe('');
    expect(await textOf(troubleOf(silent))).toMatch(/^Refused: The TTL header is not/);
    expect(await page.$('main img')).toBeNull();
  });

  test('the URL for a device keeps its path, and says where a token comes from', async () => {
    await open();
    await shown('#firefox-url', /^wss:\/\/push.example.org\/bell\/$/);
    expect(await textOf('#distributor-url')).toBe(connectionUrl);
    expect(await textsOf(page, '#connect p:not([hidden]) code')).toEqual([
      'belfry admin invite NAME',
    ]);
  });

  test('the keyboard opens all that inspect tells, which a reload keeps open', async () => {
    await open();
    await page.focus(`[value="${silent.id}"]`);
    await page.keyboard.press('Enter');
    await shown('#findings', /offline for .*, and 1 message waits for it.*was refused .* TTL/);
    await page.keyboard.press('Escape');
    expect(await page.evaluate(() => document.activeElement.value)).toBe(silent.id);
    await page.keyboard.press('Enter');
    await page.reload();
    await shown('#detail[open] h2', /^<img/);

    const { lastDisconnect, lastRefusals } = await call(node, 'Inspect', { id: silent.id });
    expect(await facts()).toEqual({
      Device: silent.id,
      Kind: 'WebSocket',
      Connected: 'no',
      'Last seen': expect.stringMatching(/ago\)$/),
      Subscriptions: '1',
      Restricted: 'no',
      'Last accepted': expect.stringMatching(/ago\), with a TTL of /),
      'Last delivery': 'none that a running node remembers',
      'Last disconnect': expect.stringContaining(`from home: ${lastDisconnect.cause}`),
    });
    expect(await textsOf(page, '#last-refusals tbody small')).toEqual([
      lastRefusals[0].detail,
      `400 ttl_invalid, for ${lastRefusals[0].id.slice(0, 12)} on home`,
    ]);
    expect(await textOf('#waiting td')).toMatch(/^in \d+ min\nhigh\n5\nyes\nno$/);
    expect(await page.$('dialog :is(img, b)')).toBeNull();
  });

  test('the id in a log line finds its subscription, and a push URL is not sent', async () => {
    await open();
    await page.type('#find-id', `${silent.push}\n`);
    expect(await page.$eval('#find-id', (field) => field.validationMessage)).toMatch(/hex digits/);
    expect(await page.$('#detail[open]')).toBeNull();

    const find = async (text) => {
      await page.keyboard.press('Escape');
      await page.$eval('#find-id', (field) => (field.focus(), field.select()));
      await page.keyboard.type(`${text}\n`);
    };
    await find('00000000');
    await shown('#detail-notes', /no such subscription or device/);
    const { id } = logged(node, 'Refused').find(({ code }) => code === 'ttl_invalid');
    await find(` ${id.toUpperCase()}`);
    await shown('#detail-title', /^<img/);
    expect((await facts()).Subscription).toBe(idOf('push', silent.secrets[2]));
  });

  test('a phone needs no side scroll, even for the longest name', async () => {
    await open(phone);
    await shown(troubleOf(mute), /^It does not acknowledge$/);
    expect(await overflowOf('html')).toBe(0);
    await click(page, `[value="${mute.id}"]`);
    await shown('#facts', /ago\), by home, on \w{12}; not acknowledged/);
    expect(await textOf('#detail-title')).toBe(long);
    expect(await overflowOf('#detail')).toBe(0);
  });

  test('no answer holds a token, or the body of a message', async () => {
    const devices = [kitchen, silent, mute];
    const paths = ['overview', 'history', 'devices', ...devices.map(({ id }) => `device?id=${id}`)];
    const read = async (path) => (await fetch(`${node.admin}/console/${path}`)).text();
    const all = (await Promise.all(paths.map(read))).join();
    expect(all.match(/"waitingCount"/g)).toHaveLength(6);
    const secrets = [...devices.flatMap((device) => device.secrets), 'is not acknowledged'];
    expect(secrets.filter((secret) => all.includes(secret))).toEqual([]);
  });
});

test('100,000 more are paged and filtered', async () => {
  await deployment.sql(`insert into belfry.sets (id)
    select md5(n::text)::uuid from generate_series(1, 100000) n; analyze belfry.sets`);
  const rows = await deployment.sql('select id from belfry.sets order by id limit 20');
  const ids = rows.map(({ id }) => id.replaceAll('-', ''));
  await open();
  await shown('#device-total', /^100,003 in all$/);
  // The list and the count are two reads, so one answer may have the rows of before the commit.
  await lists(ids.slice(0, 10));
  await click(page, '#next');
  await lists(ids.slice(10));
  expect(await textOf('#page-number')).toBe('Page 2');
  await click(page, '#previous');
  await lists(ids.slice(0, 10));

  await click(page, '#next');
  await page.select('[name=state]', 'connected');
  await lists([kitchen.id, mute.id].sort());
  await click(page, '[name=waiting]');
  await lists([mute.id]);
  await page.select('[name=state]', '');
  await page.type('[name=invitation]', markup);
  await lists([silent.id]);
  await page.select('[name=kind]', 'http');
  await shown('#no-devices', /^No device matches/);
});

describe('among many devices', () => {
  test('a part of a name finds its devices; a reload keeps that, and Back undoes each step', async () => {
    await open();
    await page.type('[name=invitation]', 'ITCH');
    await lists([kitchen.id]);
    await shown('#device-total', /^1 of 100,003 in all$/);
    await page.reload();
    await lists([kitchen.id]);
    await click(page, `[value="${kitchen.id}"]`);
    await shown('#detail-title', /Kitchen/);
    await page.evaluate(() => history.back());
    await until(() => page.$eval('#detail', (dialog) => !dialog.open), 'the dialog to close');
    await page.evaluate(() => history.back());
    await shown('#device-total', /^100,003 in all$/);
    expect(await page.$eval('[name=invitation]', ({ value }) => value)).toBe('');
    await page.select('[name=state]', 'offline');
    await shown('#device-total', /^At least 1,000 of/);
  });

  test('those with refusals are listed, until that very subscription takes a message', async () => {
    const http = new Http(deployment);
    const { pushEndpoint: other } = await kitchen.socket.register();
    await http.send(kitchen.push, '', { ttl: 'never' });
    await http.send(other, 'arrives');
    await open();
    await click(page, '[name=refused]');
    await lists([kitchen.id, silent.id].sort());
    expect(await textOf(troubleOf(kitchen))).toMatch(/^Refused/);
    await http.send(kitchen.push, 'arrives');
    await lists([silent.id]);
  });

  test('the focus stays with its device when another comes before it', async () => {
    await open();
    await until(async () => (await listed()).length === 10);
    const [id] = await listed();
    await page.focus(`[value="${id}"]`);
    await deployment.sql(`insert into belfry.sets (id) values ('${'0'.repeat(31)}1')`);
    await until(async () => (await listed())[1] === id, 'the new device');
    expect(await page.evaluate(() => document.activeElement.value)).toBe(id);
  });

  test('on a phone, the next page opens at its top', async () => {
    await open(phone);
    await until(async () => (await listed()).length === 10);
    await click(page, '#next');
    await shown('#page-number', /Page 2/);
    const top = await page.$eval('.link', (link) => link.getBoundingClientRect().top);
    expect([top > 0, top < phone.height]).toEqual([true, true]);
  });

  test('"Try it" takes the URL of an invitation, and a double click', async () => {
    await open();
    await page.waitForSelector('#token', { visible: true });
    await page.type('#token', `wss://push.example.org/bell/?token=${kitchen.secrets[0]}`);
    await page.click('#subscribe', { count: 2 });
    await shown('#trial-state', /^Subscribed/);
    expect(await textOf('#command')).toContain('curl');
  });

  test('a node that hangs is called silent before the request is given up', async () => {
    await open();
    node.child.process.kill('SIGSTOP');
    await shown('#warnings', /does not answer/).finally(() => node.child.process.kill('SIGCONT'));
    expect(await textOf('#device-notes')).toBe('');
    await shown('#health', /healthy/);
  });
});
