import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from './belfry/command.ts';
import { run } from './child.ts';

/** The paths of the manual's pages, from the root of the clone. */
export const manual = readdirSync(join(root, 'docs'), { recursive: true })
  .filter((path) => /\/.*\.md$/.test(path))
  .map((path) => `docs/${path}`);

/** The code blocks of a page of the manual, by its file's name, or of another page by its path. */
export function blocksOf(page) {
  const source = readFileSync(
    join(root, manual.find((path) => basename(path) === page) ?? page),
    'utf8',
  );
  const blocks = source.matchAll(/^```(\w+)\n(.*?)^```/gms);
  return [...blocks].map(([, language, text]) => ({ language, text }));
}

/** The first example of a page that has this text in it. */
export function exampleOf(page, wanted) {
  const found = blocksOf(page).find(({ text }) => text.includes(wanted));
  if (!found) throw new Error(`No example of ${page} has "${wanted}"`);
  return found.text;
}

/** The examples of a page in one language, with each key of `actual` replaced by its value. */
export function examplesOf(page, language, actual = {}) {
  const fill = (text) =>
    Object.entries(actual).reduce((filled, [from, to]) => filled.replaceAll(from, to), text);
  return blocksOf(page)
    .filter((block) => block.language === language)
    .map(({ text }) => fill(text.replaceAll('\\\n', '').trimEnd()));
}

/** The flags of a `belfry serve` command, in the form that `deploy` takes. */
export function settingsIn(command) {
  if (!/^belfry serve( +--\S+ \S+)+$/.test(command)) throw new Error(`Not a start: ${command}`);
  return Object.fromEntries([...command.matchAll(/--(\S+) (\S+)/g)].map((flag) => flag.slice(1)));
}

/**
 * Runs a shell example in which the programs that need an engine or a cluster only note their
 * arguments. Returns the words of each call, for the test to carry out on its stand-ins.
 */
export async function callsOf(example) {
  const noting = ['docker', 'helm', 'kind', 'kubectl', 'node', 'npm'].map(
    (name) => `${name}() { printf ${name}; printf '\\t%s' "$@"; echo; }`,
  );
  const script = [...noting, example].join('\n');
  const { code, stdout, stderr } = await run('sh', ['-euc', script]);
  if (code !== 0 || stderr) throw new Error(`${example}\n${stderr}`);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
}
