// The libraries in the bundle, each with its version and the notices that must go along with it.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { root } from './setup.js';

const heading =
  'Belfry includes these libraries, unchanged. Their source is in their npm packages.\n';

/** `inputs` are the bundled files, relative to the root. */
export function writeLicences(inputs, path) {
  const folderOf = (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [];
  const folders = new Set(inputs.flatMap(folderOf));
  const sections = [...folders].map((folder) => sectionOf(join(root, folder)));
  fs.writeFileSync(path, [heading, ...sections.sort()].join('\n'));
}

function sectionOf(folder) {
  const read = (file) => fs.readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const named = (pattern) =>
    fs
      .readdirSync(folder, { withFileTypes: true })
      .flatMap((entry) => (entry.isFile() && pattern.test(entry.name) ? entry.name : []));
  const notices = named(/^(licen[cs]e|notice)/i);
  // A few packages have their licence only in their README.
  const files = notices.length > 0 ? notices : named(/^readme/i);
  return [`==== ${name}@${version} (${license})`, ...files.map(read), ''].join('\n\n');
}
