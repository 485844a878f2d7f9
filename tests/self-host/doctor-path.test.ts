// A public URL with a path, behind an nginx that keeps it and one that strips it.
import { commandsOf, linesOf } from '../client/parties.ts';
import { Authority } from '../support/servers/authority.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { nginxWith } from '../support/servers/front.ts';
import { freePort } from '../support/scratch.ts';
import { doctor, expectNothingLeft } from './doctor-run.ts';

const authority = new Authority();
let deployment, port, proxy;
beforeAll(async () => {
  port = await freePort();
  const publicUrl = `https://localhost:${port}/push`;
  deployment = await deploy('single', { tls: 'off', publicUrl, subscribeToken: 'sesame' });
});
afterEach(() => proxy?.stop('SIGKILL'));
afterAll(() => deployment?.stop());

async function nginx(path, more = '') {
  const text = `location / { return 404; } ${more}
    location /push/ {
      proxy_pass http://127.0.0.1:${deployment.nodes[0].settings.port}${path};
      proxy_http_version 1.1;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection upgrade;
    }`;
  proxy = await nginxWith([{ port, certificate: authority.issue(), http2: true, text }]);
  return { url: `wss://localhost:${port}/push/?token=sesame`, ca: authority.caPath };
}

const ways = [
  ['kept', ''],
  ['stripped', '/'],
];

test.each(ways)('doctor passes when the path is %s', async (_, path) => {
  expect(await doctor(await nginx(path))).toMatchObject({ code: 0, stderr: '', failed: [] });
  await expectNothingLeft(deployment);
});

test('doctor warns of a proxy that hides the Matrix route', async () => {
  expect((await doctor(await nginx(''))).steps.matrix).toMatch(/^warn .* 404.*pass \/_matrix/);
  await proxy.stop('SIGKILL');
  const passed = `location /_matrix/ { proxy_pass http://127.0.0.1:${deployment.nodes[0].settings.port}; }`;
  expect((await doctor(await nginx('', passed))).steps.matrix).toMatch(/^ok /);
});

test.each(ways)('send reaches listen when the path is %s', async (_, path) => {
  const commands = commandsOf(await nginx(path));
  const listen = await commands.listen('--count', '1');
  expect(await commands.run('send', ['--receipt', 'Hello'])).toMatchObject({ code: 0 });
  await listen.exited;
  expect(linesOf(listen)).toEqual(['Hello']);
});
