// Which tiers a command runs, and what it says of the others.
import { resolve } from 'node:path';
import { root } from './run.js';
import { testFiles, tiers, tiersOf } from './tiers.js';

/**
 * Returns the tiers to `run`, and those `leftOut` that have some of the files asked for. `patterns`
 * name files as they do for Jest. Without `all` or `only`, a named file runs in its own tier alone.
 */
export function planOf({ all = false, only = [], except = [], patterns = [] }) {
  const names = Object.keys(tiers);
  const unknown = [...only, ...except].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new Error(`There is no tier "${unknown}". The tiers are ${names.join(', ')}.`);
  }
  const isNamed = patterns.length > 0;
  const ofFiles = (isNamed ? patterns.flatMap(filesNamedBy) : testFiles()).map(tiersOf);
  const isWanted = (name) => {
    if (only.length > 0) return only.includes(name);
    if (all) return isNamed || !tiers[name].onRequest;
    return isNamed ? ofFiles.some(([own]) => own === name) : name === 'basic';
  };
  const held = names.filter((name) => ofFiles.flat().includes(name));
  const run = held.filter((name) => isWanted(name) && !except.includes(name));
  if (run.length === 0) throw new Error(`Those tests are in other tiers: ${held.join(', ')}.`);
  return { run, leftOut: held.filter((name) => !run.includes(name)) };
}

function filesNamedBy(pattern) {
  const inFull = pattern.replace(/^\.\//, `${root}/`);
  const wanted = new RegExp(inFull, 'i');
  const pathOf = (file) => (inFull.startsWith('/') ? resolve(root, file) : file);
  const files = testFiles().filter((file) => wanted.test(file) || wanted.test(pathOf(file)));
  if (files.length === 0) throw new Error(`No test file matches "${pattern}".`);
  const stray = files.find((file) => tiersOf(file).length === 0);
  if (stray) throw new Error(`${stray} belongs to no tier. Give it a line in tests/tiers.js.`);
  return files;
}

/** The last words of a run. */
export function describeLeftOut(names, patterns) {
  const lines = names.map((name) => `  ${name.padEnd(10)} needs ${tiers[name].needs}`);
  const commandOf = (name) => {
    if (patterns.length > 0) return `npm run test:all -- ${patterns.join(' ')}`;
    return tiers[name].onRequest ? `npm run test:${name}` : 'npm run test:all';
  };
  const commands = [...new Set(names.map(commandOf))].map((command) => `\`${command}\``);
  return ['', 'Tiers left out:', ...lines, `Run them with ${commands.join(' and ')}.`].join('\n');
}
