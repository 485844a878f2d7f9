import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';
import { testNamesIn } from './test-names.ts';

const tables = readFileSync(join(root, 'docs/internals/conformance.md'), 'utf8').split('\n\n');

test.each([
  ['RFC 8030', 'tests/conformance'],
  ['RFC 8292', 'tests/conformance'],
  ['SimplePush', 'tests/websocket'],
  ['DAV-Push', 'tests/dav'],
])('each section of %s has a test of its name in the files of its row', (protocol, folder) => {
  const table = tables.find((text) => text.startsWith(`| ${protocol} `));
  const rows = table.split('\n').slice(2);
  const untested = rows.flatMap((row) => {
    const [, sections, , files] = row.split('|').map((cell) => cell.trim());
    if (files === 'None') return [];
    const names = [...files.matchAll(/`(.*?)`/g)]
      .map(([, name]) => join(root, name.includes('/') ? '' : folder, name))
      .map((path) => (existsSync(`${path}.suite.ts`) ? `${path}.suite.ts` : `${path}.test.ts`))
      .flatMap((path) => testNamesIn(readFileSync(path, 'utf8')));
    const named = names.join('\n').match(/(?<=§)\d+(\.\d+)*/g) ?? [];
    const covers = (section) => named.some((one) => `${one}.`.startsWith(`${section}.`));
    return sections.split(', ').filter((section) => !covers(section));
  });
  expect(rows.length).toBeGreaterThan(0);
  expect(untested).toEqual([]);
});

test('only the name of a test counts, with those of the blocks around it', () => {
  const source = `// §1
    describe('§2', () => test.concurrent.each([['§3']])('§4 %i', () => expect('§5')));
    describe('§6, which has no test', () => /x/.test('§7'));
    test.todo('§8');
    test.skip('§9', () => {});`;
  expect(testNamesIn(source)).toEqual(['§2 §4 %i']);
});
