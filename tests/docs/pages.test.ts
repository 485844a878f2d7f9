import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { closings } from '@belfry/protocol';
import { root } from '../support/belfry/command.ts';
import { manual } from '../support/manual.ts';
import { settingsPage, settingsPagePath } from './settings-page.ts';

const read = (page) => readFileSync(join(root, page), 'utf8');
const pages = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', 'docs/README.md', ...manual];

function anchorsOf(page) {
  const headings = [...read(page).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('the settings page is what `npm run docs` writes', async () => {
  expect(readFileSync(settingsPagePath, 'utf8')).toBe(await settingsPage());
});

test('the WebSocket page lists each close code with its reason', () => {
  const rows = [...read('docs/reference/websocket.md').matchAll(/^\| (\d{4}) +\| (.*?) +\|/gm)];
  expect(rows.map(([, code, reason]) => ({ code: Number(code), reason }))).toEqual(
    Object.values(closings),
  );
});

test('the index links to every page', () => {
  const isListed = (page) => read('docs/README.md').includes(`](${page.slice('docs/'.length)})`);
  expect([manual.length > 0, manual.filter((page) => !isListed(page))]).toEqual([true, []]);
});

test.each([...pages, 'helm/belfry/README.md'])('each link of %s leads somewhere', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
