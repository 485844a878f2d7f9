// Runs one of the programs under tools/, after the same set-up as the tests.
import { pathToFileURL } from 'node:url';
import { ensurePrograms } from './conda-programs.js';
import {
  backEndPackages,
  benchPackages,
  ensurePackages,
  pathWithServers,
  scalePackages,
} from './debian-packages.js';
import { setUp } from './setup.js';

await setUp({ forTests: true });
const [program] = process.argv.splice(2, 1);
const packages = { 'tools/bench/run.ts': benchPackages, 'tools/scale/run.ts': scalePackages };
ensurePackages(packages[program] ?? backEndPackages);
ensurePrograms(['postgresql']);
process.env.PATH = pathWithServers;
const { register } = await import('tsx/esm/api');
register();
await import(pathToFileURL(program));
