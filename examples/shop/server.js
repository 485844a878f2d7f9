// The shop's server. It alone has the API key. Sessions and orders are kept in memory.
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { Notify } from 'belfry/client';

const { BELFRY_URL, BELFRY_API_KEY, PORT = 3000 } = process.env;
const site = `http://localhost:${PORT}`;
const notify = new Notify({ url: BELFRY_URL, apiKey: BELFRY_API_KEY });
const users = new Map();
const orders = [];
let lastOrder = 0;

const files = {
  '/': ['./index.html', 'text/html; charset=utf-8'],
  '/style.css': ['./style.css', 'text/css'],
  '/page.js': ['./page.js', 'text/javascript'],
  '/belfry-browser.js': ['belfry/browser', 'text/javascript'],
  '/belfry-worker.js': ['belfry/worker', 'text/javascript'],
};
const policy = `default-src 'self'; connect-src 'self' ${new URL(BELFRY_URL).origin}; base-uri 'none'; form-action 'self'; frame-ancestors 'none'`;

/** What a signed-in user may ask for. */
const actions = {
  // For an hour, the page may subscribe as this user. Never take the user from the request.
  'POST /token': (user) => notify.createToken(user),

  'POST /ship': async (user) => {
    const number = ++lastOrder;
    const { id } = await notify.sendToUser(user, {
      title: `Order ${number} has shipped`,
      body: 'It arrives on Friday.',
      url: `/?order=${number}`,
    });
    orders.unshift({ user, number, notification: id });
    return {};
  },

  'GET /account': async (user) => {
    const latest = orders.filter((order) => order.user === user).slice(0, 5);
    const told = latest.map(async ({ number, notification }) => {
      const { items } = await notify.listDeliveries(notification).page();
      return { number, deliveries: items };
    });
    return { user, belfryUrl: BELFRY_URL, orders: await Promise.all(told) };
  },

  'POST /sign-out': (user, session) => ({ ended: users.delete(session) }),
};

async function answer(request, response) {
  const { pathname, searchParams } = new URL(request.url, site);
  const send = (status, body, type = 'application/json') =>
    response
      .writeHead(status, { 'content-type': type, 'content-security-policy': policy })
      .end(body);

  if (Object.hasOwn(files, pathname)) {
    const [name, type] = files[pathname];
    return send(200, await readFile(new URL(import.meta.resolve(name))), type);
  }
  const route = `${request.method} ${pathname}`;
  if (route === 'POST /sign-in' && searchParams.get('name')) {
    // A real shop checks a password here.
    const session = randomUUID();
    users.set(session, searchParams.get('name'));
    response.setHeader('set-cookie', `shop=${session}; HttpOnly; SameSite=Strict; Max-Age=86400`);
    return send(200, '{}');
  }
  if (!Object.hasOwn(actions, route)) return send(404, '{"error":"There is no such page."}');
  const session = /\bshop=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1];
  if (!users.has(session)) return send(401, '{"error":"Sign in first."}');
  send(200, JSON.stringify(await actions[route](users.get(session), session)));
}

createServer((request, response) => {
  answer(request, response).catch((error) => {
    console.error(error.message);
    response.writeHead(502).end('{"error":"The shop cannot reach Belfry. Its log says why."}');
  });
}).listen(PORT, '127.0.0.1', () => console.log(`The shop is open at ${site}/`));
