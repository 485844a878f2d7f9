// `belfry doctor` through real proxies. They take turns on the port that the public URL names.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority } from '../support/servers/authority.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { caddyWith, nginxWith } from '../support/servers/front.ts';
import { freePort, scratchFolder } from '../support/scratch.ts';
import { doctor, elsewhere, expectFailure, expectNothingLeft } from './doctor-run.ts';

const authority = new Authority();
const certificate = authority.issue('DNS:push.test,DNS:localhost');
const upgrade = `proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade;
  proxy_set_header Connection $http_connection;`;

let deployment, port, proxy;
const upstream = () => `127.0.0.1:${deployment.nodes[0].settings.port}`;
const examine = (settings = {}) =>
  doctor({ url: `https://push.test:${port}`, ca: authority.caPath, ...settings }, elsewhere());

async function nginx(directives, site = {}) {
  const text = `location / { proxy_pass http://${upstream()}; ${directives} }`;
  proxy = await nginxWith([{ port, certificate, http2: true, text, ...site }]);
}

afterEach(async () => {
  await proxy?.stop('SIGKILL');
  await expectNothingLeft(deployment);
});

describe('with a public URL', () => {
  beforeAll(async () => {
    port = await freePort();
    deployment = await deploy('single', { tls: 'off', publicUrl: `https://push.test:${port}` });
  });
  afterAll(() => deployment?.stop());

  test.each([
    ['nginx', () => nginx(upgrade)],
    ['nginx with only HTTP/1.1', () => nginx(upgrade, { http2: false })],
    [
      'Caddy',
      async () => {
        proxy = await caddyWith([{ port, certificate, text: `reverse_proxy ${upstream()}` }]);
      },
    ],
  ])('%s passes', async (_, start) => {
    await start();
    const result = await examine({ idle: 0.1 });
    expect(result).toMatchObject({ code: 0, stderr: '' });
    // The test's certificates last two days.
    expect(result.stdout.match(/^(?!ok ).+/gm)).toEqual([
      expect.stringMatching(/^warn +certificate .*less than 14 days.*renewed/),
    ]);
  });

  test('no Upgrade headers', async () => {
    await nginx('');
    expectFailure(await examine(), 'websocket', 'proxy_set_header Upgrade $http_upgrade;');
  });

  test.each([
    ['auth_basic on; auth_basic_user_file /dev/null;', 'websocket', /401.*auth_basic off/],
    ['return 301 https://localhost$request_uri;', 'websocket', /redirects to https:\/\/localhost,/],
    ['proxy_set_header TTL "";', 'endpoint', /drops the TTL header/],
    ['if ($uri != /) { return 404; }', 'endpoint', /404.*every path/],
    ['proxy_set_header Authorization "";', 'vapid', /proxy_set_header Authorization/],
    ['client_max_body_size 2k;', 'body', /413.*client_max_body_size/],
    ['proxy_set_header Content-Encoding "";', 'delivery', /without its Content-Encoding/],
    ['proxy_set_header Prefer "";', 'receipt', /pass the Prefer header/],
    ['limit_except GET POST { deny all; }', 'receipt', /DELETE.*limit_except/],
  ])('%s', async (directives, step, words) => {
    await nginx(`${upgrade} ${directives}`);
    expectFailure(await examine(), step, words);
  });

  test('buffering', async () => {
    const pass = `proxy_pass http://${upstream()}; proxy_ignore_headers X-Accel-Buffering;`;
    await nginx('', { text: `location / { ${pass} } location = / { ${pass} ${upgrade} }` });
    expectFailure(await examine(), 'receipt', 'proxy_buffering off');
  });

  test('a short read time-out', async () => {
    const text = `location / { proxy_pass http://${upstream()}; }
      location = / { proxy_pass http://${upstream()}; ${upgrade} proxy_read_timeout 2s; }`;
    await nginx('', { text });
    const words = /cut after \d.* s of idling.*--ping-interval.*proxy_read_timeout/;
    expectFailure(await examine({ idle: 30 }), 'idle', words);
  });

  test('a proxy that cannot reach Belfry', async () => {
    await nginx('', { text: `location / { proxy_pass http://127.0.0.1:${await freePort()}; }` });
    expectFailure(await examine(), 'websocket', /502.*cannot reach Belfry/);
  });

  test('a path that the public URL lacks', async () => {
    const text = `location / { return 404; }
      location /below/ { proxy_pass http://${upstream()}/; ${upgrade} }`;
    await nginx('', { text });
    const url = `https://push.test:${port}/below`;
    expectFailure(await examine({ url }), 'endpoint', `--public-url ${url},`);
  });

  test('a certificate for another name', async () => {
    await nginx(upgrade, { certificate: authority.issue('DNS:other.test') });
    expectFailure(await examine(), 'certificate', /other names: DNS:other\.test.*ssl_certificate/);
  });

  describe('a certificate from an intermediate CA', () => {
    const cwd = scratchFolder();
    const openssl = (words) => execFileSync('openssl', words.split(' '), { cwd, stdio: 'pipe' });
    const request = 'req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes';
    const ca = join(cwd, 'root');
    beforeAll(() => {
      openssl(`${request} -x509 -subj /CN=root -out root -keyout root.key`);
      openssl(
        `${request} -subj /CN=middle -CA root -CAkey root.key -out middle -keyout middle.key`,
      );
      openssl(
        `${request} -subj /CN=leaf -addext subjectAltName=DNS:push.test -out csr -keyout key`,
      );
    });
    function serve(days, chain) {
      const issuer = '-CA middle -CAkey middle.key -copy_extensions copy';
      openssl(`x509 -req -in csr ${issuer} -days ${days} -out leaf`);
      const [cert, key] = [join(cwd, 'served'), join(cwd, 'key')];
      writeFileSync(cert, chain.map((name) => readFileSync(join(cwd, name))).join(''));
      return nginx(upgrade, { certificate: { cert, key } });
    }

    test('passes without a warning if the system trusts it', async () => {
      await serve(30, ['leaf', 'middle']);
      const env = elsewhere({ NODE_EXTRA_CA_CERTS: ca });
      const { steps } = await doctor({ url: `https://push.test:${port}` }, env);
      expect(steps.certificate).toMatch(/^ok .*"middle"/);
    });

    test('is served without it', async () => {
      await serve(30, ['leaf']);
      expectFailure(await examine({ ca }), 'certificate', /fullchain\.pem/);
    });

    test('has expired', async () => {
      await serve(-1, ['leaf', 'middle']);
      expectFailure(await examine({ ca }), 'certificate', /has expired.*Renew/);
    });
  });
});

describe('with no public URL', () => {
  beforeAll(async () => {
    port = await freePort();
    const receiptUrl = `http://localhost:${await freePort()}`;
    deployment = await deploy('single', { tls: 'off', receiptUrl });
  });
  afterAll(() => deployment?.stop());

  test.each([
    ['https://push.test', /no address for other machines/],
    ['https://localhost', /has no TLS/],
    ['http://localhost', /leads past the proxy/],
  ])('at %s', async (host, words) => {
    await nginx(upgrade, host.startsWith('https') ? {} : { certificate: undefined, http2: false });
    const url = `${host}:${port}`;
    const result = await examine({ url });
    expectFailure(result, 'endpoint', words);
    expect(result.steps.endpoint).toContain(`--public-url ${url},`);
  });

  test('a receipt subscription at a dead URL is still removed', async () => {
    const result = await examine({ url: deployment.nodes[0].origin });
    expectFailure(result, 'receipt', /nothing listens there.*--receipt-url/);
  });
});
