import { run } from '../support/child.ts';
import { passwordOf } from '../support/servers/radicale.ts';
import { scratchFolder } from '../support/scratch.ts';
import { propfindOf, pushRegisterOf, setting } from './calendar-app.ts';
import { Device } from './parties.ts';
import { apache, appOf, behindTheFront, deployment, origin } from './servers.ts';
import { registered, service, told } from './servers.ts';

describe('Apache mod_dav', () => {
  behindTheFront(() => apache);
  let app;
  beforeAll(() => void (app = appOf()));

  /** The name and outcome of each test. */
  async function litmus(server) {
    const { stdout } = await run('litmus', ['-k', `${server}/open/`], { cwd: scratchFolder() });
    const lines = stdout.matchAll(/\d+\. (\w+)\.* (pass|FAIL|SKIPPED|WARNING)/g);
    // litmus leaves this one out over TLS.
    return [...lines]
      .map((line) => line.slice(1).join(' '))
      .filter((one) => !/^expect100/.test(one));
  }

  test('litmus passes through the front as it does directly', async () => {
    const direct = await litmus(apache);
    expect(direct.filter((one) => one.endsWith(' pass')).length).toBeGreaterThan(95);
    expect(await litmus(origin)).toEqual(direct);
  });

  test.each(['localhost', 'dav.test', 'secure.test', 'dav.test:8444'])(
    'as %s, COPY and MOVE are done and told, and each Location leads to the front',
    async (name) => {
      const [from, to] = ['from', 'to'].map((part) => `/open/${part}-${name.replace(':', '')}/`);
      const client = appOf(undefined, { ':authority': name });
      for (const path of [from, to]) {
        expect((await client.request('MKCOL', path)).headers.location).toBe(
          `https://${name}${path}`,
        );
      }
      const devices = [await registered(client, from), await registered(client, to)];
      const event = await client.addEvent(from);
      const send = (method) => async () => {
        const destination = `https://${name}${to}${method}.ics`;
        const answer = await client.request(method, event, undefined, { destination });
        expect([answer.status, answer.headers.location]).toEqual([201, destination]);
      };
      expect(await told(devices, send('COPY'))).toEqual([false, true]);
      expect(await told(devices, send('MOVE'))).toEqual([true, true]);
      expect(await client.request('GET', to.slice(0, -1))).toMatchObject({
        status: 301,
        headers: { location: `https://${name}${to}` },
      });
    },
  );

  test.each(['gzip', 'br'])(
    'of two PROPPATCHes answered in %s, the failed one is not told',
    async (coding) => {
      const path = `/${coding}/`;
      const device = await registered(app, path);
      const patch = (property) => async () => {
        const answer = await app.request('PROPPATCH', path, setting(property), {
          'accept-encoding': coding,
        });
        expect([answer.status, answer.headers['content-encoding']]).toEqual([207, coding]);
      };
      expect(await told([device], patch('<getetag>x</getetag>'))).toEqual([false]);
      expect(await told([device], patch('<colour xmlns="urn:x">red</colour>'))).toEqual([true]);
    },
  );

  test('a client that logs in with Digest can read and write, and is offered no push', async () => {
    const curl = async (method, path, body) => {
      const login = ['--digest', '--user', `alice:${passwordOf('alice')}`];
      const headers = ['-H', 'Depth: 0', '-H', 'Content-Type: application/xml'];
      const request = ['-X', method, ...(body ? ['--data', body] : []), origin + path];
      const args = ['-si', '--cacert', deployment.caPath, ...login, ...headers, ...request];
      return (await run('curl', args)).stdout.split(/^HTTP\/2 /m).at(-1);
    };
    const options = await curl('OPTIONS', '/digest/');
    expect(options).toMatch(/^dav: 1,2/m);
    expect(options).not.toContain('webdav-push');
    const found = await curl('PROPFIND', '/digest/', propfindOf('<W:topic/><P:subscribe-URL/>'));
    expect(found).toMatch(/^207[^]*topic\/>[^]*404 Not Found/);
    expect(found).not.toContain('200 OK');
    expect(await curl('PUT', '/digest/a.ics', 'event')).toMatch(/^201/);
    expect(await curl('POST', '/digest/', pushRegisterOf(Device.at(service)))).toMatch(
      /^403[^]*push-not-available[^]*Digest.*Basic/,
    );
  });
});
