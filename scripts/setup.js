// Installs and builds, each only when its inputs have changed. It needs nothing but Node and npm.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.js';

const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));

/** The folder of each package and service, relative to the root. */
const members = ['packages', 'services'].flatMap((group) =>
  fs
    .readdirSync(join(root, group))
    .map((name) => join(group, name))
    .filter((folder) => fs.existsSync(join(root, folder, 'package.json'))),
);

/** What only tests need is large, so it waits to be asked for. */
export async function setUp({ forTests = false } = {}) {
  const stamp = `node_modules/.belfry-installed${forTests ? '-for-tests' : ''}`;
  await unlessCurrent(stamp, ['pnpm-lock.yaml'], () => install(forTests));
  const inputs = ['pnpm-lock.yaml', 'package.json', 'tsconfig.json', 'scripts', ...members];
  await unlessCurrent('dist/.built', inputs, async () => {
    console.error('Building…');
    const { bundle } = await import('./bundle.js');
    await bundle();
  });
}

function install(forTests) {
  console.error('Installing dependencies…');
  // What `npm install` may have left there is not a layout that pnpm can update.
  if (!fs.existsSync(join(root, 'node_modules/.modules.yaml'))) {
    fs.rmSync(join(root, 'node_modules'), { recursive: true, force: true });
  }
  const pnpm = ['exec', '--yes', `--package=${manifest.packageManager}`, '--', 'pnpm'];
  const flags = ['--frozen-lockfile', '--prod=false', '--reporter=append-only'];
  if (!forTests) flags.push('--filter=!@belfry/tests', '--filter=!@belfry/tools');
  run('npm', [...pnpm, 'install', ...flags]);
}

async function unlessCurrent(stampPath, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn)) {
    hash.update(file).update(fs.readFileSync(join(root, file)));
  }
  const digest = hash.digest('hex');
  const stamp = join(root, stampPath);
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  await work();
  fs.writeFileSync(stamp, digest);
}

function filesIn(path) {
  if (!fs.statSync(join(root, path)).isDirectory()) return [path];
  return fs
    .readdirSync(join(root, path))
    .filter((name) => !/^(node_modules|generated|test)$/.test(name))
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}
