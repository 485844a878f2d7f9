import { until } from '../support/wait.ts';
import { startShop } from './shop.ts';
import { scene } from './scene.ts';

test('the shop, by keyboard: sign in, turn on, ship, click, and sign out', async () => {
  const { desktop, node, url } = scene;
  const { site, stop } = await startShop(node, url);
  const tab = await scene.tab();
  const { page } = tab;
  await page.goto(site);
  await tab.shows('Any name');
  await page.keyboard.press('Tab');
  await page.keyboard.type('<b>42</b>\n');
  await tab.shows('Hello, <b>42</b>');
  await tab.press('#ship');
  await tab.shows('Order 1: no device to tell');

  await tab.permit(site);
  await tab.press('#turn-on');
  await tab.shows('Notifications are on.');
  await tab.press('#ship');
  await tab.shows('Order 2: sent');
  await tab.receive();
  await tab.shows('Order 2: delivered');
  desktop.click(await desktop.shows('Order 2 has shipped'));
  await until(async () => (await scene.openUrls()).includes(`${site}?order=2`));
  await page.bringToFront();
  await tab.shows('Order 2: opened');

  await tab.press('#sign-out');
  await tab.shows('Any name');
  expect(tab.subscriptions.size).toBe(0);
  expect((await fetch(`${site}token`, { method: 'POST' })).status).toBe(401);
  await stop();
  await expect(startShop(node, url)).resolves.toHaveProperty('site');
});
