/* global document, location */
import { disable, enable, status } from '/belfry-browser.js';

const $ = (id) => document.getElementById(id);

const statusTexts = {
  unsupported: 'This browser cannot get notifications.',
  'needs-home-screen': 'To get notifications, tap Share, and then Add to Home Screen.',
  'not-asked': 'Hear from us when your order ships.',
  denied: 'Notifications are blocked in the browser’s settings for this site.',
  off: 'Notifications are off.',
  on: 'Notifications are on.',
};

let account;

async function ask(method, path) {
  const response = await fetch(path, { method });
  const body = await response.json();
  if (!response.ok) throw Object.assign(new Error(body.error), { status: response.status });
  return body;
}

// The token is a function, so that the browser asks for permission before anything is awaited.
const turnOn = () =>
  enable({ url: account.belfryUrl, token: async () => (await ask('POST', '/token')).token });

async function signIn() {
  await ask('POST', `/sign-in?name=${encodeURIComponent($('name').value)}`);
  location.reload();
}

async function signOut() {
  await disable();
  await ask('POST', '/sign-out');
  location.reload();
}

async function refresh() {
  account = await ask('GET', '/account').catch((error) => {
    if (error.status !== 401) throw error;
  });
  $('sign-in').hidden = Boolean(account);
  $('account').hidden = !account;
  if (!account) return;
  const now = await status();
  $('user').textContent = account.user;
  $('status').textContent = statusTexts[now];
  $('turn-on').hidden = now !== 'not-asked' && now !== 'off';
  $('turn-off').hidden = now !== 'on';
  $('orders').replaceChildren(...account.orders.map(itemOf));
}

function itemOf({ number, deliveries }) {
  const states = deliveries.map(({ state, reason }) => (reason ? `${state} (${reason})` : state));
  const item = document.createElement('li');
  item.textContent = `Order ${number}: ${states.join(', ') || 'no device to tell'}`;
  return item;
}

async function act(work) {
  $('problem').textContent = '';
  await work().catch(complain);
  await refresh().catch(complain);
}

function complain({ code, message }) {
  const advice = ` If Belfry has a local certificate, open ${account?.belfryUrl} and accept it.`;
  $('problem').textContent = code === 'belfry_unreachable' ? message + advice : message;
}

$('turn-on').onclick = () => act(turnOn);
$('turn-off').onclick = () => act(disable);
$('ship').onclick = () => act(() => ask('POST', '/ship'));
$('sign-out').onclick = () => act(signOut);
$('sign-in').onsubmit = (event) => {
  event.preventDefault();
  act(signIn);
};

await refresh().catch(complain);
setInterval(() => refresh().catch(complain), 2_000);
// Outside a click, this asks nothing. It keeps the subscription alive, and with this user.
if (account && ['on', 'off'].includes(await status())) await act(turnOn);
