import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './belfry.ts';
import { run } from './child.ts';

/** The first example of a page of docs/ that has this text in it. */
export function exampleOf(page, text) {
  const blocks = readFileSync(join(root, 'docs', page), 'utf8').matchAll(/^```\w+\n(.*?)^```/gms);
  const found = [...blocks].find(([, block]) => block.includes(text));
  if (!found) throw new Error(`No example of ${page} has "${text}"`);
  return found[1];
}

/**
 * Runs a shell example in which the programs that need an engine or a cluster only note their
 * arguments. Returns the words of each call, for the test to carry out on its stand-ins.
 */
export async function callsOf(example) {
  const noting = ['docker', 'helm', 'kubectl', 'node', 'npm'].map(
    (name) => `${name}() { printf ${name}; printf '\\t%s' "$@"; echo; }`,
  );
  const script = [...noting, example].join('\n');
  // No input: the shell may have ended before any could be written.
  const { code, stdout, stderr } = await run('sh', ['-euc', script], { input: undefined });
  if (code !== 0 || stderr) throw new Error(`${example}\n${stderr}`);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
}
