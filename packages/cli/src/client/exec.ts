import { spawn } from 'node:child_process';

/**
 * Runs a shell command with `input` as its standard input, and its output where ours goes. Returns
 * how it failed, or nothing if it exited with 0.
 */
export function execute(command: string, input: string | Uint8Array): Promise<string | undefined> {
  // In a group of its own, so that all that the shell has started can be ended with it.
  const child = spawn(command, {
    shell: true,
    detached: process.platform !== 'win32',
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  const end = (): void => {
    if (child.pid === undefined || process.platform === 'win32') child.kill();
    else process.kill(-child.pid, 'SIGTERM');
  };
  process.once('exit', end);
  return new Promise<string | undefined>((resolve) => {
    child.once('error', (error) => resolve(`could not be started (${error.message})`));
    child.once('exit', (code, signal) => {
      if (code === 0) resolve(undefined);
      else resolve(signal ? `was ended by ${signal}` : `exited with ${code}`);
    });
    // A command need not read its input: its exit code alone is the answer.
    child.stdin.on('error', () => undefined).end(input);
  }).finally(() => process.off('exit', end));
}
