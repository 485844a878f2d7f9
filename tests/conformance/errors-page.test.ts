import { readFileSync } from 'node:fs';
import { catalogue } from '../../packages/protocol/src/problems.ts';

test('docs/reference/errors.md gives every code of the catalogue once, with its status and advice', () => {
  const page = readFileSync(new URL('../../docs/reference/errors.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)` +\| (\d+) +\| \S.*\|$/gm)];
  const documented = rows.map(([, code, status]) => `${code} ${status}`);
  const defined = Object.entries(catalogue).map(([code, { status }]) => `${code} ${status}`);
  expect(documented.sort()).toEqual(defined.sort());
});
