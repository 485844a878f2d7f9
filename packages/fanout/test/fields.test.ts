import { createECDH } from 'node:crypto';
import { Problem } from '@belfry/protocol';
import fc from 'fast-check';
import { parseClientData } from '../src/client-data.ts';
import { parseTimestamp } from '../src/fields.ts';
import { formatVia, parseVia } from '../src/via.ts';

const moments = fc.date({ min: new Date(0), max: new Date('9999-01-01'), noInvalidDate: true });

test('a timestamp is the same moment in any zone, and one in UTC keeps its spelling', () => {
  fc.assert(
    fc.property(moments, fc.integer({ min: 0, max: 23 }), (date, hours) => {
      const text = date.toISOString();
      expect(parseTimestamp(text.toLowerCase(), 'x')).toEqual({ at: +date, text });
      const local = new Date(+date + hours * 3_600_000).toISOString();
      const zoned = parseTimestamp(
        local.replace('Z', `+${String(hours).padStart(2, '0')}:00`),
        'x',
      );
      expect([zoned.at, Date.parse(zoned.text)]).toEqual([+date, +date]);
    }),
  );
});

test.each([
  '2017-10-07',
  '2017-10-07T12:00:00',
  '2017-02-29T12:00:00Z',
  '2017-13-01T12:00:00Z',
  '2017-10-07T24:00:00Z',
  '2017-10-07T12:00:00+25:00',
  1507377600,
])('%s is not a timestamp', (value) => {
  expect(() => parseTimestamp(value, 'expires')).toThrow('"expires" must be');
});

test('client-data with any one member changed is taken, or refused by the name of that member', () => {
  const p256dh = createECDH('prime256v1').generateKeys('base64');
  const good = {
    endpoint: 'https://push.example/a',
    keys: { p256dh, auth: `${'A'.repeat(22)}==` },
  };
  const member = fc.constantFrom('endpoint', 'keys', 'client-id', 'min-priority', 'expirationTime');
  fc.assert(
    fc.property(member, fc.jsonValue(), (name, value) => {
      let outcome;
      try {
        outcome = parseClientData(JSON.stringify({ ...good, [name]: value })).recipient.auth;
      } catch (error) {
        outcome = error instanceof Problem && error.message;
      }
      expect(outcome).toMatch(new RegExp(`^A{22}$|^"client-data.${name}`));
    }),
  );
});

test('Via gives back the gateways that were written, among other proxies, and finds a loop', () => {
  const ids = fc.uniqueArray(fc.stringMatching(/^[\da-f]{32}$/), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(ids, ([self, ...others]) => {
      const header = `1.0 proxy (a, b), ${formatVia(others)}, HTTP/2 edge`;
      expect(parseVia(header, self)).toEqual(others);
      expect(() => parseVia(`${formatVia([self])}, ${header}`, self)).toThrow('came back');
    }),
  );
});
