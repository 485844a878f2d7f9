/* global document */
// The page asks for its parts one by one, so an answer can come while a person is at a button.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { deploy } from '../support/belfry/deployment.ts';
import { aim, launchBrowser, textsOf } from '../support/clients/browser.ts';
import { onRelease } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

let deployment, page, origin;
/** The name of the answers that are kept back, and how often the page has asked for each. */
let held, asked;

async function startSlowProxy({ admin }) {
  const server = createServer(async ({ url }, response) => {
    const name = /^\/console\/(\w+)\?/.exec(url)?.[1] ?? 'file';
    asked[name] = (asked[name] ?? 0) + 1;
    await until(() => held !== name);
    get(admin + url, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).on('error', () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const idOf = (number) => String(number).padStart(32, '0');
const addDevices = (...numbers) =>
  deployment.sql('insert into belfry.sets (id) select unnest($1::uuid[])', [numbers.map(idOf)]);

beforeAll(async () => {
  let browser;
  [browser, deployment] = await Promise.all([launchBrowser(), deploy('single')]);
  [page, origin] = await Promise.all([browser.newPage(), startSlowProxy(deployment.nodes[0])]);
  await addDevices(...Array.from({ length: 15 }, (_, index) => 100 + index));
});
afterEach(async () => {
  held = undefined;
  await page.goto('about:blank');
});
afterAll(() => deployment?.stop());

const shown = (selector, pattern) =>
  until(async () => pattern.test((await textsOf(page, selector)).join()), `${pattern}`);

/** Opens the page, and waits for all of it but the part that is `late`. */
async function open(late, viewport = { width: 1280, height: 700 }) {
  [held, asked] = [late, {}];
  await page.setViewport(viewport);
  await page.goto(origin);
  const signs = { overview: '#served-by', history: '#covered', devices: '#device-total' };
  for (const [name, selector] of Object.entries(signs)) {
    if (name !== late) await shown(selector, /\w/);
  }
}

/** The page asks again only when it has had the answer before. */
async function letThrough(name) {
  const before = asked[name];
  held = undefined;
  await until(() => asked[name] > before, `the page to have ${name}`);
}

test.each([
  ['a desktop', { width: 1280, height: 900 }],
  ['a phone', { width: 340, height: 700 }],
])('on %s, the first totals and graphs move nothing below them', async (_, viewport) => {
  const top = () => page.evaluate(() => document.querySelector('#devices').offsetTop);
  await open('history', viewport);
  const before = await top();
  held = undefined;
  await shown('#covered', /\w/);
  expect(await top()).toBe(before);
});

test('a button stays under the pointer when a list appears above it', async () => {
  await open('devices', { width: 1280, height: 1000 });
  await aim(page, '#subscribe');
  held = undefined;
  await shown('#device-total', /in all/);
  await page.mouse.down();
  await page.mouse.up();
  expect(await textsOf(page, '#trial-state')).not.toEqual([expect.stringMatching(/Make this/)]);
});

test('a click opens the device that was pressed, though an answer gives its row to another', async () => {
  await open(undefined);
  await aim(page, `[value="${idOf(100)}"]`);
  await page.mouse.down();
  held = 'devices';
  const before = asked.devices;
  await until(() => asked.devices > before);
  await addDevices(99);
  await letThrough('devices');
  await page.mouse.up();
  await shown('#facts', /0{20}/);
  expect(await textsOf(page, '#facts dd')).toContain(idOf(100));
  await shown('#device-total', /^16 in all$/);
});
