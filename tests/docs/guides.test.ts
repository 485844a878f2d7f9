// The three pages that lead one kind of user to a result.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Helm, named } from '../support/containers/helm.ts';
import { callsOf, exampleOf, examplesOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';
import { until } from '../support/wait.ts';

/** A terminal in a new folder, in which `belfry` is this clone's. Returns what a script prints. */
function terminal(variables) {
  const cwd = scratchFolder();
  symlinkSync(bin, join(cwd, 'belfry'));
  const env = { PATH: `${cwd}:${process.env.PATH}`, ...variables };
  async function type(script) {
    const result = await run('sh', ['-ec', script], { cwd, env });
    expect(result).toMatchObject({ code: 0 });
    return result.stdout;
  }
  return { cwd, type };
}

test("a household's invitation admits a device, which is then listed", async () => {
  const [start, invite, list] = examplesOf('household.md', 'sh');
  // Other tests follow the README's first commands, with a CA of their own.
  expect(start).toBe(exampleOf('README.md', '--domain').trim());
  const deployment = await deploy('single', { inviteOnly: true });
  const { type } = terminal({ BELFRY_CONTROL_URL: deployment.nodes[0].control });
  const [, path] = /wss:\/\/[^/]+(\S+)/.exec(await type(invite));
  await (await Socket.greet(deployment, {}, { path })).register();
  expect(await type(list)).toMatch(/ kitchen +websocket /);
  await deployment.stop();
});

test("a developer's notification arrives and is delivered, by curl and by the client", async () => {
  const deployment = await deploy('single');
  const [{ origin, control }] = deployment.nodes;
  const { cwd, type } = terminal({
    BELFRY_URL: origin,
    BELFRY_CONTROL_URL: control,
    BELFRY_DATA_DIR: deployment.dataDir,
    NODE_EXTRA_CA_CERTS: deployment.caPath,
    CURL_CA_BUNDLE: deployment.caPath,
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/belfry'));
  symlinkSync(join(root, 'tests/node_modules/web-push'), join(cwd, 'node_modules/web-push'));
  const actual = { 'https://localhost:8443': origin };
  const [create, subscribe, send, see] = examplesOf('developer.md', 'sh', actual);
  const [ship, plain] = examplesOf('developer.md', 'js', actual);
  await type(create);
  const withKey = (script) => type(`${create.split('\n').slice(1).join('\n')}\n${script}`);

  await withKey(subscribe);
  expect(JSON.parse(await withKey(send))).toHaveProperty('id');
  expect(await withKey(see)).toMatch(/"title":"Order shipped","body":"It arrives on Friday."/);
  await until(async () => /"state":"delivered"/.test(await withKey(see.split('\n')[1])));

  writeFileSync(join(cwd, 'ship.mjs'), ship);
  writeFileSync(join(cwd, 'plain.mjs'), plain);
  expect(await withKey('node ship.mjs')).toMatch(/^42 (pending|sent)\n$/);
  expect(await type('node plain.mjs')).toBe('201\n');
  expect(await type('belfry listen --count 2')).toMatch(/shop.example.org\/orders\/7[^]*^Hello$/m);
  await deployment.stop();
});

test("an operator installs the evaluation that the chart's tests run, and names its objects", async () => {
  const [install, look] = examplesOf('operator.md', 'sh');
  expect(install).toBe(exampleOf('deploy.md', 'evaluation.enabled').trim());
  const objects = await new Helm().render({ evaluation: { enabled: true } });
  for (const [, , target] of await callsOf(look)) {
    const { spec } = named(objects, 'Deployment', target.replace('deployment/', ''));
    expect(spec.template.spec.containers).toMatchObject([{ name: 'belfry' }]);
  }
});
