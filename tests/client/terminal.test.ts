import { bin, flagsOf } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { Child } from '../support/child.ts';
import { closeParties, commandsOf, reach, senderOf } from './parties.ts';

let deployment;
beforeAll(async () => {
  deployment = await deploy('single');
});
afterAll(async () => {
  await closeParties();
  await deployment?.stop();
});

test('on a terminal, control characters are escaped', async () => {
  const commands = commandsOf({ url: deployment.connection[0].origin, ca: deployment.caPath });
  const { url, ca, dataDir } = commands;
  const { stdout } = await commands.run('listen', ['--count', '0']);
  await senderOf(reach(deployment)).send(JSON.parse(stdout), 'a\x1b[2J\x9b\rb');
  const line = [process.execPath, bin, 'listen', ...flagsOf({ url, ca, dataDir, count: 1 })];
  const quoted = line.map((word) => `'${word}'`).join(' ');
  const terminal = new Child('script', ['--quiet', '--command', quoted, '/dev/null']);
  await terminal.exited;
  expect(terminal.stdout).toContain('a\\u001b[2J\\u009b\\u000db');
});
