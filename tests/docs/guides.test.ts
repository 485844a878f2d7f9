// The three pages that lead one kind of user to a result.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bin, root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Helm, named } from '../support/containers/helm.ts';
import { callsOf, exampleOf, examplesOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';
import { Socket } from '../support/clients/socket.ts';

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
  expect(start).toBe(exampleOf('../README.md', '--domain').trim());
  const deployment = await deploy('single', { inviteOnly: true });
  const { type } = terminal({ BELFRY_CONTROL_URL: deployment.nodes[0].control });
  const [, path] = /wss:\/\/[^/]+(\S+)/.exec(await type(invite));
  await (await Socket.greet(deployment, {}, { path })).register();
  expect(await type(list)).toMatch(/ kitchen +websocket /);
  await deployment.stop();
});

test("a developer's message arrives, and a second one has its receipt", async () => {
  const deployment = await deploy('single');
  const { cwd, type } = terminal({
    BELFRY_URL: deployment.nodes[0].origin,
    BELFRY_DATA_DIR: deployment.dataDir,
    NODE_EXTRA_CA_CERTS: deployment.caPath,
  });
  symlinkSync(join(root, 'tests/node_modules'), join(cwd, 'node_modules'));
  writeFileSync(join(cwd, 'send.mjs'), exampleOf('developer.md', 'sendNotification'));
  const [subscribe, send, receipt] = examplesOf('developer.md', 'sh');
  await type(subscribe);
  expect(await type(send)).toMatch(/^201\n\{"endpoint".*\nHello\n$/);
  expect(await type(receipt)).toMatch(/delivered/i);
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
