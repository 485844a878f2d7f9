// A project for each tier. `scripts/test.js` names those that are to run.
import { testFiles, tiers, tiersOf } from './scripts/tiers.js';

const names = process.env.TEST_TIERS?.split(',') ?? ['basic'];
const files = testFiles().map((path) => ({ path, holders: tiersOf(path) }));

function projectOf(name) {
  const { topologies = ['single', 'split'] } = tiers[name];
  const held = files.filter(({ holders }) => holders.includes(name));
  return {
    displayName: name,
    globals: { tier: { name, topologies } },
    testMatch: held.map(({ path }) => `<rootDir>/${path}`),
    transform: { '\\.ts$': '<rootDir>/tests/support/jest/transform.js' },
    extensionsToTreatAsEsm: ['.ts'],
    setupFiles: ['<rootDir>/tests/support/jest/defaults.ts'],
    setupFilesAfterEnv: [
      '<rootDir>/tests/support/jest/clean-up.ts',
      ...(name === 'split' ? ['<rootDir>/tests/support/jest/only-split.ts'] : []),
    ],
  };
}

export default {
  projects: names.map(projectOf),
  globalSetup: '<rootDir>/tests/support/jest/run-folder.js',
  testSequencer: '<rootDir>/tests/support/jest/longest-first.js',
  reporters: ['default', '<rootDir>/tests/support/jest/no-skips.js'],
  // A test waits for conditions, never for time; this only ends one that would wait for ever.
  testTimeout: 90_000,
  // On two cores, further workers fill the time in which the others wait for a server or a timer.
  maxWorkers: 4,
  // A worker has kept every file's modules, and takes longer than Jest's 500 ms to free them.
  workerGracefulExitTimeout: 5_000,
};
