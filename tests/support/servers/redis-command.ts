import { run } from '../child.ts';

/** Runs a command with `redis-cli`, and returns what it printed. Flags may come before it. */
export async function redisCommand({ port }, ...words) {
  const { stdout } = await run('redis-cli', ['-h', '127.0.0.1', '-p', String(port), ...words]);
  return stdout.trim();
}
