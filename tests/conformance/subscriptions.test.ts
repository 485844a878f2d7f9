import { once } from 'node:events';
import { connect } from 'node:tls';
import { onEachTopology } from '../support/belfry/deployment.ts';
import { expectProblem } from '../support/checks/expect-problem.ts';
import { at, Http, linkOf } from '../support/clients/http.ts';
import { eventMonitor, proveOpen, pushMonitor, stored, ways } from '../support/clients/monitors.ts';
import { makeAged, storedRows } from '../support/database/stored-rows.ts';
import { inParallel } from '../support/wait.ts';

const rel = 'urn:ietf:params:push:set';
const tokenOf = (url) => url.split('/').at(-1);
const pathOf = (url) => new URL(url).pathname;
const receipted = { prefer: 'respond-async' };

onEachTopology({}, (deployment) => {
  let http, home, other;
  beforeAll(() => {
    http = new Http(deployment());
    [home, other] = deployment().connection;
  });
  const subscribe = (headers) => http.h2('POST', `${other.origin}/subscribe`, { headers });

  test('RFC 8030 §3 MUST use TLS, as RFC 7525 recommends it', async () => {
    const { ca, nodes } = deployment();
    for (const { settings } of nodes) {
      const target = { host: '127.0.0.1', servername: 'localhost', port: settings.port, ca };
      const current = connect({ ...target, maxVersion: 'TLSv1.2', ALPNProtocols: ['h2'] });
      await once(current, 'secureConnect');
      expect(current.alpnProtocol).toBe('h2');
      expect(current.getCipher().name).toMatch(/^ECDHE-.*(GCM|POLY1305)/);
      current.destroy();
      const old = { minVersion: 'TLSv1', maxVersion: 'TLSv1.1', ciphers: 'DEFAULT@SECLEVEL=0' };
      const refused = once(connect({ ...target, ...old }), 'secureConnect');
      await expect(refused).rejects.toThrow(/protocol version|disconnected|ECONNRESET/);
    }
  });

  test.each(['h1', 'h2'])(
    'RFC 8030 §4 MUST name the subscription in Location and the push resource in Link (%s)',
    async (version) => {
      const { status, headers } = await http[version]('POST', `${other.origin}/subscribe`);
      expect(status).toBe(201);
      expect(headers.location).toMatch(`${home.origin}/subscription/`);
      expect(linkOf(headers, 'push')).toMatch(`${deployment().ingress[0].origin}/push/`);
      expect(linkOf(headers, 'push:set')).toMatch(`${home.origin}/subscription-set/`);
    },
  );

  test('subscribing takes the path as the example of RFC 8292 §4.1 spells it', async () => {
    expect((await http.h1('POST', `${home.origin}/subscribe/`)).status).toBe(201);
  });

  test.each([
    ['as given', (set) => `<${set}>; rel="${rel}"`],
    ['as a path', (set) => `<${pathOf(set)}>; rel="${rel}"`],
    ['as a relative reference', (set) => `<${pathOf(set).slice(1)}>; rel="${rel}"`],
    ['without quotes or spaces', (set) => `<${set}>;rel=${rel}`],
    ['in other case, with spaces', (set) => `<${set}> ;\tREL = "${rel.toUpperCase()}"`],
    ['among relations', (set) => `<${set}>; rel="next ${rel} prev"`],
    ['among parameters', (set) => `<${set}>; title="a, \\"b\\"; <c>"; x; rel="${rel}"; rel=next`],
    ['among links', (set) => `</a,b;c>; rel=next,, <${set}>; rel="${rel}", </d>; rel="${rel}x"`],
    ['on a second line', (set) => ['</a>; rel=next', `<${set}>; rel="${rel}"`]],
    ['twice', (set) => [`<${set}>; rel="${rel}"`, `<${pathOf(set)}>; rel="${rel}"`]],
  ])('RFC 8030 §4.1 SHOULD return the set that is linked %s', async (_, spell) => {
    const { set } = await http.subscribe();
    const { status, headers } = await subscribe({ link: spell(set) });
    expect([status, linkOf(headers, 'push:set')]).toEqual([201, set]);
  });

  test('RFC 8030 §4.1 MUST answer 400 to an invalid set', async () => {
    const [a, b, deleted] = await inParallel(3, 1, () => http.subscribe());
    await http.h2('DELETE', deleted.set);
    const misplaced = `/subscription-set/${tokenOf(a.url)}`;
    for (const targets of [[deleted.set], [a.url], [a.push], [misplaced], [''], [a.set, b.set]]) {
      const link = targets.map((target) => `<${target}>; rel="${rel}"`);
      expectProblem(await subscribe({ link }), 400, 'set_invalid');
    }
  });

  test('RFC 8030 §7.3 MUST answer 404 to a push for a removed subscription', async () => {
    const { url, push } = await http.subscribe();
    const { location } = await http.send(push, 'kept until now');
    expect((await http.h1('DELETE', at(other, url))).status).toBe(204);
    for (const ttl of ['0', '60']) {
      expectProblem(await http.send(push, '', { ttl }), 404, 'subscription_not_found');
    }
    expectProblem(await http.h2('GET', url), 404, 'subscription_not_found');
    expectProblem(await http.h2('DELETE', url), 404, 'subscription_not_found');
    expectProblem(await http.h2('GET', location), 404, 'message_not_found');
  });

  describe.each(ways)('by %s', (_, open) => {
    const watch = async (url, push, node = other) =>
      proveOpen(http, await open(http, at(node, url)), push);
    const codeOf = async (monitor) => {
      const { status, json } = await monitor.ended();
      return `${status} ${json?.code}`;
    };

    test('RFC 8030 §7.3 MUST end the monitor of a removed subscription with 404', async () => {
      const { url, push } = await http.subscribe();
      const monitor = await watch(url, push);
      await http.h2('DELETE', url);
      expect(await codeOf(monitor)).toBe('404 subscription_not_found');
    });

    test('RFC 8030 §7.3.1 MUST remove the members of a removed set, and end its monitors', async () => {
      const a = await http.subscribe();
      const b = await http.subscribe({ set: a.set });
      const monitors = [await watch(a.set, a.push), await watch(b.url, b.push)];
      expect((await http.h2('DELETE', a.set)).status).toBe(204);
      expect(await codeOf(monitors[0])).toBe('404 set_not_found');
      expect(await codeOf(monitors[1])).toBe('404 subscription_not_found');
      for (const { push } of [a, b]) expect((await http.send(push)).status).toBe(404);
      expectProblem(await http.h2('DELETE', a.set), 404, 'set_not_found');
    });

    test('RFC 8030 §7.3.1 MUST take a removed subscription out of its set', async () => {
      const a = await http.subscribe();
      const b = await http.subscribe({ set: a.set });
      await http.send(a.push, 'a');
      await http.send(b.push, 'b');
      await http.h2('DELETE', a.url);
      expect((await stored(http, a.set, {}, open)).texts).toEqual(['b']);
    });

    test.each(['url', 'set'])('a newer monitor of one %s ends the older with 409', async (kind) => {
      const made = await http.subscribe();
      const older = await watch(made[kind], made.push);
      const newer = await open(http, at(other, made[kind]));
      expect(await codeOf(older)).toBe('409 monitor_replaced');
      await http.send(made.push, 'next');
      await newer.received(1);
      expect([older.texts, newer.texts]).toEqual([[], ['next']]);
    });

    test('a request with wait ends no monitor, and a set and its member both deliver', async () => {
      const { url, set, push } = await http.subscribe();
      const monitors = [await open(http, url), await open(http, at(other, set))];
      await http.send(push, 'one');
      await Promise.all(monitors.map((monitor) => monitor.received(1)));
      await stored(http, url, {}, open);
      monitors.push(await open(http, url, { prefer: 'wait=600' }));
      await monitors[2].received(1);
      await http.send(push, 'two');
      for (const monitor of monitors) {
        await monitor.received(2);
        expect([monitor.texts, monitor.ending]).toEqual([['one', 'two'], undefined]);
      }
    });
  });

  test('RFC 8030 §7.3.1 MUST expire the members of an expired set, and signal 404', async () => {
    const aged = (age, make) => makeAged(deployment(), 'sets', 'seen_at', age, make);
    const recent = await aged('59 days', () => http.subscribe());
    const { made, monitors, sent } = await aged('61 days', async () => {
      const made = await http.subscribe();
      const sent = await http.send(made.push, 'unread', receipted);
      const monitors = [];
      for (const [index, [, open]] of ways.entries()) {
        monitors.push(await open(http, at(other, [made.url, made.set][index])));
        await monitors[index].received(1);
      }
      return { made, monitors, sent };
    });
    for (const monitor of monitors) expect((await monitor.ended()).status).toBe(404);
    expectProblem(await http.send(made.push), 404, 'subscription_not_found');
    expect((await stored(http, sent.receipts)).items).toMatchObject([{ id: sent.id, status: 410 }]);
    expect((await http.send(recent.push)).status).toBe(201);
  });

  test('RFC 8030 §8.2 MUST NOT let push or message URLs be correlated; §8.3 120 bits', async () => {
    const { set } = await http.subscribe();
    const urls = await inParallel(40, 4, async () => {
      const { url, push } = await http.subscribe({ set });
      const { location, receipts } = await http.send(push, '', receipted);
      return [url, push, location, receipts, (await http.subscribe()).set];
    });
    const tokens = [set, ...urls.flat()].map(tokenOf);
    const runs = tokens.flatMap((token) => [...token.matchAll(/(?=(.{9}))/g)].map((run) => run[1]));
    expect(new Set(runs).size).toBe(runs.length);
    for (const kind of urls[0].keys()) {
      const ofKind = urls.map((row) => tokenOf(row[kind]));
      const varying = [...ofKind[0]].filter((_, n) => new Set(ofKind.map((t) => t[n])).size > 16);
      expect(varying.length * 6).toBeGreaterThanOrEqual(120);
    }
  });

  test('RFC 8030 §8.3 a token grants only what its own URL does', async () => {
    const { url, push, set } = await http.subscribe();
    const { receipts, location } = await http.send(push, '', receipted);
    for (const place of [url, push, set, receipts]) {
      for (const owner of [url, push, set, receipts, location].filter((each) => each !== place)) {
        const swapped = place.replace(tokenOf(place), tokenOf(owner));
        const response = await (place === push ? http.send(swapped) : http.h2('DELETE', swapped));
        expect(response.status).toBe(404);
      }
    }
  });

  test('RFC 8030 §8.5: no token is logged, and none that receives is stored', async () => {
    const { url, push, set } = await http.subscribe();
    const sent = await http.send(push, 'x', receipted);
    await http.send(push, 'refused', { ttl: 'x' });
    await pushMonitor(http, set).received(1);
    const rows = (await storedRows(deployment())).join('\n').replaceAll('-', '');
    expect(rows).toContain(tokenOf(push).replaceAll('-', ''));
    for (const token of [url, set, sent.receipts].map(tokenOf)) {
      expect(rows).not.toContain(token.replaceAll('-', ''));
      for (const encoding of ['base64url', 'utf8']) {
        expect(rows).not.toContain(Buffer.from(token, encoding).toString('hex', 0, 12));
      }
    }
    const logs = deployment().nodes.map((node) => node.log);
    for (const secret of [url, push, set, sent.location, sent.receipts].map(tokenOf)) {
      expect(logs.join('\n')).not.toContain(secret);
    }
  });

  test('URLs are never built from Host or forwarding headers', async () => {
    const name = 'elsewhere.test';
    const forged = { 'x-forwarded-host': name, forwarded: `host=${name}`, ttl: '9', ...receipted };
    const { push } = await http.subscribe();
    for (const url of [`${home.origin}/subscribe`, push]) {
      for (const { headers } of [
        await http.h1('POST', url, { headers: { ...forged, host: name }, servername: 'localhost' }),
        await http.h2('POST', url, { headers: { ...forged, ':authority': name } }),
      ]) {
        expect(headers.location).toMatch(`${new URL(url).origin}/`);
        expect(String(headers.link)).not.toContain(name);
      }
    }
  });

  test('every route answers a CORS preflight, and exposes Location, Link and TTL', async () => {
    const { url, push, set } = await http.subscribe();
    const { receipts, location, id } = await http.send(push, '', receipted);
    const origin = 'https://app.test';
    const posts = [`${home.origin}/subscribe`, push];
    for (const target of [...posts, url, set, location, receipts, `${receipts}/${id}`]) {
      const method = posts.includes(target) ? 'POST' : 'DELETE';
      const asked = { 'access-control-request-headers': 'authorization,link,ttl' };
      const { status, headers } = await http.h1('OPTIONS', target, {
        headers: { origin, 'access-control-request-method': method, ...asked },
      });
      expect([status, headers['access-control-allow-origin']]).toEqual([204, '*']);
      expect(headers['access-control-allow-methods']).toContain(method);
      expect(headers['access-control-allow-headers']).toBe('authorization,link,ttl');
    }
    for (const { headers } of [
      await subscribe({ origin }),
      await http.send(push, '', { origin }),
      await http.send(push, '', { origin, ttl: 'refused' }),
      (await eventMonitor(http, receipts, { origin })).response,
    ]) {
      expect(headers['access-control-allow-origin']).toBe('*');
      expect(headers['access-control-expose-headers']).toMatch(/Location, Link, TTL/);
    }
  });
});
