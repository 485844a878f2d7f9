import { at } from '../clients/http.ts';
import { pushMonitor } from '../clients/monitors.ts';
import { until } from '../wait.ts';

/**
 * Checks that what is sent to one node reaches a monitor on another, by server push. TTL 0 is not
 * stored, so the second message can only have come over NATS.
 */
export async function expectDelivery(http, sentTo, monitoredAt = sentTo) {
  const { url, push } = await http.subscribe({ node: monitoredAt });
  expect((await http.send(at(sentTo, push), 'stored')).status).toBe(201);
  const monitor = pushMonitor(http, at(monitoredAt, url));
  await monitor.received(1);
  expect((await http.send(at(sentTo, push), 'live', { ttl: '0' })).status).toBe(201);
  await until(() => monitor.texts.includes('live'), 'a message with TTL 0');
  expect(monitor.texts).toEqual(['stored', 'live']);
  monitor.close();
}
