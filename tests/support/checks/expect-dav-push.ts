import { CalendarApp } from '../../dav/calendar-app.ts';
import { ApplicationServer, Device } from '../../dav/parties.ts';
import { until } from '../wait.ts';

/**
 * A device hears through the gateway, and of an event written through the DAV front, at the ports
 * of localhost that Compose and an evaluation both use. Behind the front is a Radicale with `alice`.
 */
export async function expectDavPush(network, ca, gatewayToken) {
  const origin = (port) => `https://localhost:${network.port(port)}`;
  const deployment = { ca, connection: [{ origin: origin(8443) }] };
  const device = await Device.on(deployment);
  const hears = (text) => until(async () => (await device.texts()).join().includes(text), text);

  const gateway = { origin: origin(8447), settings: {} };
  const server = new ApplicationServer(deployment, gatewayToken, gateway);
  const { json } = await server.subscribe(['news'], device.clientData());
  expect(json).toEqual({ 'push-url': `${gateway.origin}/gateway` });
  await server.push('news');
  await hears('"topic":"news"');

  const alice = new CalendarApp(deployment, origin(8444), 'alice');
  const calendar = await alice.newCalendar();
  const { headers } = await alice.register(calendar, device);
  expect(new URL(headers.location).origin).toBe(origin(8444));
  await alice.addEvent(calendar);
  await hears('<content-update');
}
