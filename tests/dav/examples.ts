import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry.ts';

/** The examples of a manual page in one language, with each key of `actual` replaced by its value. */
export function examplesOf(page, language, actual = {}) {
  const text = readFileSync(join(root, 'docs', page), 'utf8').replaceAll('\\\n', '');
  const blocks = [...text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\n\`\`\``, 'g'))];
  return blocks.map(([, block]) =>
    Object.entries(actual).reduce((filled, [from, to]) => filled.replaceAll(from, to), block),
  );
}

/** The flags of a `belfry serve` command, in the form that `deploy` takes. */
export function settingsIn(command) {
  if (!/^belfry serve( +--\S+ \S+)+$/.test(command)) throw new Error(`Not a start: ${command}`);
  return Object.fromEntries([...command.matchAll(/--(\S+) (\S+)/g)].map((flag) => flag.slice(1)));
}
