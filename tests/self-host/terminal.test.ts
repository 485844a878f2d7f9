// `script` gives a command a terminal, which closes when `script` is killed.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commandOf, readIfPresent } from '../../packages/embedded-postgres/src/processes.ts';
import { bin, flagsOf, freePorts } from '../support/belfry/command.ts';
import { wordsFor } from '../support/belfry/bun.ts';
import { Child } from '../support/child.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';
import { copyEmptyDatabase } from '../support/belfry/templates.ts';
import { until } from '../support/wait.ts';

/** Runs Belfry as a job of a shell, which passes SIGHUP on as a login shell does. */
async function onTerminal(prefix) {
  const [dataDir, ports] = [scratchFolder(), await freePorts()];
  copyEmptyDatabase(join(dataDir, 'postgres'));
  const words = [...wordsFor(bin), 'serve', ...flagsOf({ ...ports, dataDir, tls: 'off' })];
  const command = [
    `trap 'kill -HUP $job' HUP`,
    `${prefix} ${words.map((word) => `'${word}'`).join(' ')} <&0 & job=$!`,
    'echo "ids $job $$."',
    // The first wait ends with the signal.
    'wait $job; wait $job; echo "exit $?." > status',
  ].join('\n');
  const options = { cwd: dataDir, env: { SHELL: '/bin/bash' } };
  const terminal = new Child('script', ['--quiet', '--command', command, '/dev/null'], options);
  const [pid, shell] = (await terminal.printed(/ids (\d+) (\d+)\./)).slice(1).map(Number);
  const running = (id = pid) => Boolean(commandOf(id)?.includes(dataDir));
  // The shell outlives Belfry, and writes into the folder that is to be removed.
  onRelease(() => until(() => !running(shell)));
  onRelease(() => running() && process.kill(pid, 'SIGINT') && until(() => !running()));
  const written = (name, pattern) =>
    until(() => pattern.exec(readIfPresent(join(dataDir, name)) ?? '')?.[0], `${pattern}`, 60_000);
  return { terminal, dataDir, running, written };
}

test('a terminal that closes stops Belfry and its database', async () => {
  const { terminal, dataDir, written } = await onTerminal('');
  await terminal.printed(/Ctrl-C stops/);
  expect(terminal.stdout).toMatch(/WARN.*for a proxy, but gives out URLs at http:..localhost/);
  await terminal.stop('SIGKILL');
  expect(await written('status', /exit \d+\./)).toBe('exit 0.');
  expect(existsSync(join(dataDir, 'postgres/postmaster.pid'))).toBe(false);
});

test('under nohup it goes on', async () => {
  const { terminal, running, written } = await onTerminal('nohup');
  await written('nohup.out', /"Ready"/);
  await terminal.stop('SIGKILL');
  await written('nohup.out', /"Reloaded"/);
  expect(running()).toBe(true);
});
