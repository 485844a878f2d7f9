// The tiers of the tests: what each needs, and which files it holds.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { alsoOnBun, alsoOnOldest, tierOfPath } from '../tests/tiers.js';
import { condaPrograms, kubernetesPrograms } from './conda-programs.js';
import { backEndPackages, imagePackages, kubernetesPackages } from './debian-packages.js';
import { scalePackages, testPackages } from './debian-packages.js';
import { root } from './run.js';

const withCluster = { debian: scalePackages, conda: ['postgresql'] };
const withPrograms = { debian: testPackages, conda: condaPrograms };

/**
 * `debian`, `conda`, `root` and `history` are a tier's needs. `topologies` are those of the suites
 * that can run on either; the default is both. A tier that is `apart` has a Jest of its own, and
 * one that is `onRequest` is no part of `npm run test:all`.
 */
export const tiers = {
  basic: { needs: 'Node and npm', topologies: ['single'] },
  split: {
    needs: 'NATS and Redis, to run suites of basic on a cluster',
    ...withCluster,
    debian: backEndPackages,
    topologies: ['split'],
  },
  oldest: {
    needs: "PostgreSQL 14, to run the store's tests and some others on it",
    debian: backEndPackages,
    conda: ['postgresql@oldest'],
    topologies: ['split'],
  },
  cluster: { needs: 'NATS, Redis and PgBouncer', ...withCluster },
  programs: { needs: 'browsers, proxies, DAV servers, Helm and more', ...withPrograms },
  root: { needs: 'those programs, and root', ...withPrograms, root: true },
  history: { needs: 'those programs, and the git history', ...withPrograms, history: true },
  bun: {
    needs: 'NATS, Redis and HAProxy, to run some tests again on Bun',
    ...withCluster,
    debian: { ...scalePackages, haproxy: 'haproxy', curl: 'curl', ss: 'iproute2' },
    // To save time, it leaves clusters to the tests that are about them.
    topologies: ['single'],
    apart: true,
  },
  install: { needs: 'git and the npm registry', debian: { git: 'git' }, apart: true },
  kubernetes: {
    needs: 'Kubernetes, Buildah, systemd-nspawn, the git history and root',
    debian: kubernetesPackages,
    conda: [...kubernetesPrograms, 'nodejs', 'postgresql'],
    root: true,
    history: true,
    apart: true,
  },
  image: {
    needs: 'Buildah and root',
    debian: imagePackages,
    conda: ['nodejs'],
    root: true,
    apart: true,
    onRequest: true,
  },
};

/** Every test file of the clone, relative to its root. */
export function testFiles(folder = '') {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return /\.test\.\w+$/.test(path) ? [path] : [];
    return /^(\.|node_modules$|dist$)/.test(entry.name) ? [] : testFiles(path);
  });
}

/** The key of `tests/tiers.js` that decides a file's tier, if there is one. */
export function keyOf(file) {
  const path = file.replace(/\.test\.ts$/, '');
  if (Object.hasOwn(tierOfPath, path)) return path;
  return path.includes('/') ? keyOf(dirname(path)) : undefined;
}

/** A file's own tier, and then those that run it again in another way. */
export function tiersOf(file) {
  const own = tierOfPath[keyOf(file)];
  if (!Object.hasOwn(tiers, own)) return [];
  const split = own === 'basic' && takesTopologies(file);
  const bun = alsoOnBun.some((pattern) => pattern.test(file));
  const oldest = alsoOnOldest.some((pattern) => pattern.test(file));
  return [own, split && 'split', oldest && 'oldest', bun && 'bun'].filter(Boolean);
}

/** Whether a file, or a suite that it imports, has its topologies chosen for it. */
function takesTopologies(file, seen = new Set()) {
  if (seen.has(file) || !statSync(join(root, file), { throwIfNoEntry: false })) return false;
  seen.add(file);
  const source = readFileSync(join(root, file), 'utf8');
  return [...source.matchAll(/^import ([^';]*)'(\.[^']*\.ts)'/gm)].some(([, names, path]) =>
    path.endsWith('/belfry/deployment.ts')
      ? /\b(onEachTopology|topologies)\b/.test(names)
      : !path.includes('/src/') && takesTopologies(join(dirname(file), path), seen),
  );
}
