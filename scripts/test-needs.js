// What the tiers need beyond Node and npm. Nothing is installed unasked.
import { spawnSync } from 'node:child_process';
import { ensurePrograms, missingPrograms } from './conda-programs.js';
import { ensurePackages, missingPackages } from './debian-packages.js';
import { root } from './run.js';

/** The last commit of each earlier release, which tests build. */
export const releaseCommits = { 0.1: 'b9eec95', 0.2: '900c653' };

/** Throws an error that names all that is missing. `wanted` are tiers, by name. */
export function meetNeeds(wanted, { install }) {
  const each = Object.values(wanted);
  const packages = Object.assign({}, ...each.map(({ debian }) => debian));
  const programs = [...new Set(each.flatMap(({ conda = [] }) => conda))];
  const needing = (need) => Object.keys(wanted).filter((name) => wanted[name][need]);

  const lacks = [];
  const check = (need, isMet, what) => {
    const names = needing(need).join(',');
    if (!names || isMet()) return;
    lacks.push(`Missing: ${what}`, `  To go without those tests, add --except ${names}.`);
  };
  check('root', () => process.getuid() === 0, 'the rights of root');
  check('history', hasHistory, 'the git history, which `git fetch --unshallow` gets');
  if (!install) lacks.push(...describeMissing(packages, programs));
  if (lacks.length > 0) throw new Error(lacks.join('\n'));
  ensurePackages(packages);
  ensurePrograms(programs);
}

function describeMissing(packages, programs) {
  const sources = { Debian: missingPackages(packages), 'conda-forge': missingPrograms(programs) };
  const lines = Object.entries(sources)
    .filter(([, missing]) => missing.length > 0)
    .map(([source, missing]) => `Missing from ${source}: ${missing.join(', ')}`);
  if (lines.length === 0) return [];
  return [...lines, '  To install them, with apt-get and micromamba, add --install.'];
}

function hasHistory() {
  const probe = ['cat-file', '-e', `${releaseCommits['0.1']}^{commit}`];
  return spawnSync('git', probe, { cwd: root }).status === 0;
}
