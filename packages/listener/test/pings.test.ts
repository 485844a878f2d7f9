import { jest } from '@jest/globals';
import { readSettings } from '../../settings/src/read.ts';
import { serveSchema } from '../../settings/src/schema.ts';
import { Clients } from '../src/clients.ts';
import { pingIntervalOf } from '../src/http/idle-times.ts';

const intervalOf = (flags, environment = {}) =>
  pingIntervalOf(readSettings(serveSchema, flags, environment));

afterEach(() => jest.useRealTimers());

test('the default is shorter behind a proxy, and a setting beats both', () => {
  expect(
    [{ proxyProtocol: true }, { trustedProxy: '::1' }].map((flags) => intervalOf(flags)),
  ).toEqual([45, 45]);
  expect([intervalOf({}), intervalOf({ tls: 'off' })]).toEqual([120, 45]);
  expect(intervalOf({ tls: 'off', pingInterval: '120' })).toBe(120);
  expect(intervalOf({ tls: 'off' }, { BELFRY_PING_INTERVAL: '300' })).toBe(300);
});

test.each([
  ['pings', 46_000],
  ['keepAlives', 26_000],
])('with --tls off, %s leave at most %d ms of silence, whenever a client came', (sweep, most) => {
  jest.useFakeTimers();
  const clients = new Clients(intervalOf({ tls: 'off' }));
  const heard = Array.from({ length: 50 }, () => {
    jest.advanceTimersByTime(37);
    const times = [performance.now()];
    clients[sweep].add({ probe: () => times.push(performance.now()) });
    return times;
  });
  jest.advanceTimersByTime(600_000);
  clients.close();
  const gaps = heard.flatMap((times) =>
    times.map((time, index) => (times[index + 1] ?? performance.now()) - time),
  );
  expect(Math.max(...gaps)).toBeLessThanOrEqual(most);
});
