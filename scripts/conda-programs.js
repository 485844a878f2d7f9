// The programs that the tests need in a version that Debian 12 does not have.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './run.js';

/** Each package of conda-forge, with the start of its version. */
const forMostTests = {
  actionlint: 1,
  'docker-compose': 5,
  'kubernetes-helm': 4,
  nodejs: 24,
  postgresql: 18,
};
const forKubernetes = {
  coredns: 1,
  etcd: 3,
  'kubernetes-client': 1.34,
  'kubernetes-node': 1.34,
  'kubernetes-server': 1.34,
  traefik: 3,
};
/** A second version of a package is named with "@". */
const majors = { ...forMostTests, ...forKubernetes, 'postgresql@oldest': 14 };

export const condaPrograms = Object.keys(forMostTests);
export const kubernetesPrograms = [...Object.keys(forKubernetes), 'kubernetes-helm'];

/** Root's tests run programs as other users, who cannot enter its home. */
export const defaultCache =
  process.getuid() === 0 ? '/var/cache/belfry-tests' : join(homedir(), '.cache/belfry-tests');

/** The folder that has a package's `bin`. Its programs work only there, beside their libraries. */
export function prefixOf(name, cache = defaultCache) {
  return join(cache, specOf(name).replace('=', '-'));
}

const stampOf = (name, cache) => join(prefixOf(name, cache), '.installed');

export function missingPrograms(names, cache = defaultCache) {
  return names.filter((name) => !fs.existsSync(stampOf(name, cache)));
}

/** Installs what is missing. Without micromamba, it says so and exits. */
export function ensurePrograms(names, cache = defaultCache) {
  const missing = () => missingPrograms(names, cache);
  if (missing().length === 0) return;

  if (spawnSync('micromamba', ['--version']).error) {
    console.error(`These programs are needed and missing: ${missing().map(specOf).join(', ')}`);
    console.error('They come from conda-forge. Install micromamba on your PATH, and try again.');
    process.exit(1);
  }
  fs.mkdirSync(cache, { recursive: true });
  fs.chmodSync(cache, 0o755);
  // Another run waits here. The lock stays with the open folder, so a killed run leaves none.
  const lock = fs.openSync(cache, 'r');
  run('flock', ['3'], { stdio: ['ignore', 2, 2, lock] });
  for (const name of missing()) {
    install(specOf(name), prefixOf(name, cache));
    fs.writeFileSync(stampOf(name, cache), '');
  }
  fs.closeSync(lock);
}

function specOf(name) {
  return `${name.replace(/@.*/, '')}=${majors[name]}`;
}

function install(spec, prefix) {
  console.error(`Installing ${spec} in ${prefix}…`);
  // What an interrupted run has left.
  fs.rmSync(prefix, { recursive: true, force: true });
  // Copies, since a change of mode would reach micromamba's own cache through a hard link.
  const flags = ['--yes', '--quiet', '--always-copy', '--override-channels', '-c', 'conda-forge'];
  run('micromamba', ['create', ...flags, '--prefix', prefix, spec]);
  run('chmod', ['-R', 'a+rX', prefix]);
}
