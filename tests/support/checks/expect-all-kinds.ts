import { deliveredWithinMs } from '../belfry/health.ts';
import { at } from '../clients/http.ts';
import { eventMonitor } from '../clients/monitors.ts';
import { until } from '../wait.ts';

/** A subscription and a receipt subscription, each with an open monitor on `node`. */
export async function openReaders(http, node) {
  const { url, push } = await http.subscribe({ node });
  const first = await http.send(at(node, push), 'first', { prefer: 'respond-async' });
  const messages = await eventMonitor(http, url);
  const receipts = await eventMonitor(http, at(node, first.receipts));
  // Each has then made its first read, after which only a notice or catching up can feed it.
  await messages.received(1, deliveredWithinMs);
  await http.acknowledge(at(node, first.location));
  await receipts.received(1, deliveredWithinMs);
  return { url, push, receiptsUrl: first.receipts, messages, receipts };
}

/** Checks that a message, a receipt and two removals, all made at `node`, reach open readers. */
export async function expectAllKinds(http, node, { url, push, receiptsUrl, messages, receipts }) {
  const link = `<${receiptsUrl}>; rel="urn:ietf:params:push:receipt"`;
  const { id, location } = await http.send(at(node, push), 'x', { prefer: 'respond-async', link });
  expect(await messages.received(2, deliveredWithinMs)).toMatchObject([{}, { id }]);
  await http.acknowledge(at(node, location));
  expect(await receipts.received(2, deliveredWithinMs)).toMatchObject([{}, { id, status: 204 }]);
  for (const resource of [url, receiptsUrl]) await http.h2('DELETE', at(node, resource));
  await until(() => messages.ending && receipts.ending, 'two removals', deliveredWithinMs);
  expect([messages.ending.status, receipts.ending.status]).toEqual([404, 404]);
}
