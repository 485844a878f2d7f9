import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './command.ts';
import { wordsFor } from './bun.ts';
import { Child } from '../child.ts';
import { scratchFolder } from '../scratch.ts';

/** Starts a program on the servers' runtime. Its imports are relative to the root of the clone. */
export function startOnRuntime(contents, env = {}) {
  const outfile = join(scratchFolder(), 'program.mjs');
  const stdin = { contents, resolveDir: root };
  buildSync({ stdin, outfile, bundle: true, format: 'esm', platform: 'node' });
  const [runtime, ...args] = wordsFor(outfile);
  return new Child(runtime, args, { env });
}
