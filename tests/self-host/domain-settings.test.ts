// Nothing is started here: these settings would listen publicly, and call a public CA.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { listenError } from '../../packages/listener/src/listen.ts';
import { schemaFor } from '../../packages/server/src/planning/domain.ts';
import { originsOf, planOf } from '../../packages/server/src/planning/plan.ts';
import { startWarnings } from '../../packages/server/src/planning/start-warnings.ts';
import { readSettings } from '../../packages/settings/src/read.ts';
import { Authority } from '../support/servers/authority.ts';

const domain = 'push.example.org';
const backEnds = { databaseUrl: 'postgres://db', natsUrl: 'nats://n', redisUrl: 'redis://r' };

function startOf(flags, environment = {}, services = []) {
  const plan = planOf(services, readSettings(schemaFor(flags.domain), flags, environment));
  const { host: address, port, tlsCert } = plan.settings;
  const certificate = tlsCert && new X509Certificate(readFileSync(tlsCert));
  return { plan, origins: originsOf(plan.settings, port), bound: { address, port }, certificate };
}

test.each([
  [{}, {}, '::', 443, `https://${domain}`],
  [{ host: '127.0.0.1', port: '8443' }, {}, '127.0.0.1', 8443, `https://${domain}:8443`],
  [{}, { BELFRY_HOST: '0.0.0.0', BELFRY_PORT: '1443' }, '0.0.0.0', 1443, `https://${domain}:1443`],
  [{ port: '8443', publicUrl: `https://${domain}` }, {}, '::', 8443, `https://${domain}`],
])('--domain with %j %j listens on %s and %i', (flags, environment, address, port, url) => {
  expect(startOf({ domain, ...flags }, environment)).toMatchObject({
    bound: { address, port },
    origins: { ingress: url, connection: url, dav: `https://${domain}:8444` },
  });
});

test.each([
  [' Push.Example.ORG. ', domain],
  ['glöckchen.example.org', 'xn--glckchen-o4a.example.org'],
])('--domain %j is %s', (typed, name) => {
  expect(startOf({ domain: typed }).plan.settings.domain).toBe(name);
});

test.each([
  ...[`https://${domain}`, `${domain}:443`, `${domain}/push`, '*.example.org', `you@${domain}`],
  ...['192.0.2.1', '127.1', '[::1]', '2001:db8::1', `${domain},b.example.org`, 'a b.org'],
  ...['', '.', 'a..org', '-a.org', 'a_b.org', `${'a'.repeat(64)}.org`],
])('--domain %j is refused', (typed) => {
  expect(() => startOf({ domain: typed })).toThrow('--domain must be one DNS name');
});

test.each([
  [{ domain, tls: 'off' }, `no use with --tls off. Give --public-url https://${domain}`],
  [{ domain, tlsCert: 'a', tlsKey: 'a' }, 'or leave out --tls-cert'],
  [{ domain, ...backEnds }, 'for one process alone'],
  [{ domain: 'localhost' }, 'not a public name'],
  [{ domain: 'nas.local' }, 'not a public name'],
  [{ domain, acmeEmail: 'you' }, '--acme-email must be'],
  [{ domain, acmeDirectory: 'http://ca.example.org/' }, '--acme-directory must be'],
  [{ acmeEmail: 'you@example.org' }, '--acme-email has no use without --domain'],
  [{ acmeDirectory: 'https://ca.example.org/' }, '--acme-directory has no use without --domain'],
])('%j is a mistake', (flags, text) => {
  expect(() => startOf(flags)).toThrow(text);
});

test.each([
  ['EACCES', /443: a port below 1024 needs root, or .*CAP_NET_BIND_SERVICE.* --port/],
  ['EADDRINUSE', /already in use.* --tls off/],
])('%s on port 443 has its remedy', (code, message) => {
  expect(listenError(new Error(`listen ${code}`), '::', 443, '--port').message).toMatch(message);
});

describe('warnings at the start', () => {
  const { cert: tlsCert, key: tlsKey } = new Authority().issue('DNS:*.example.org,IP:2001:db8::1');
  const files = { tlsCert, tlsKey };
  const publicUrl = `https://${domain}`;
  const expectWarnings = (start, patterns) =>
    expect(startWarnings(start)).toEqual(patterns.map((one) => expect.stringMatching(one)));

  test.each([
    [{}, []],
    [{ domain }, []],
    [{ host: '0.0.0.0', publicUrl }, []],
    [{ tls: 'off', publicUrl }, []],
    [{ host: '0.0.0.0' }, [/listens on 0\.0\.0\.0.* https:\/\/localhost:8443.*--public-url/]],
    [{ host: '192.0.2.1', publicUrl: 'https://[::1]' }, [/listens on 192\.0\.2\.1/]],
    [{ host: '::', publicUrl: 'https://0.0.0.0' }, [/no other machine/]],
    [{ tls: 'off' }, [/for a proxy/]],
    [{ trustedProxy: '127.0.0.1' }, [/for a proxy/]],
    [{ proxyProtocol: true }, [/for a proxy/]],
    [{ ...files, publicUrl }, []],
    [{ ...files, publicUrl: 'https://[2001:db8::1]' }, []],
    [{ ...files, publicUrl: 'https://example.org' }, [/not cover example\.org.*\*\.example\.org/]],
    [{ ...files, publicUrl, receiptUrl: 'https://192.0.2.1' }, [/not cover 192\.0\.2\.1/]],
    [{ domain, publicUrl: 'https://b.example.org' }, [/not cover b\.example\.org/]],
    [{ domain, davUpstream: 'http://a', davUrl: 'https://dav.example.org' }, [/not cover dav\./]],
    [{ domain, port: '8443' }, [/connects to port 443/]],
    [{ domain, port: '8443', publicUrl }, []],
  ])('settings %# get the warnings that they need', (flags, patterns) =>
    expectWarnings(startOf(flags), patterns),
  );

  test("a node does not answer for another service's certificate", () => {
    const flags = { ...backEnds, ...files, publicUrl, receiptUrl: 'https://example.net' };
    expectWarnings(startOf(flags, {}, ['ingress']), []);
  });

  test('a certificate that has expired is named', () => {
    const start = startOf({ ...files, publicUrl });
    Object.defineProperty(start.certificate, 'validTo', { value: 'Jan  2 00:00:00 2020 GMT' });
    expectWarnings(start, [/expired at 2020-01-02/]);
  });
});
