export const common = {
  transform: { '\\.ts$': '<rootDir>/tests/support/jest/transform.js' },
  extensionsToTreatAsEsm: ['.ts'],
  globalSetup: '<rootDir>/tests/support/jest/run-folder.js',
  setupFiles: ['<rootDir>/tests/support/jest/defaults.ts'],
  setupFilesAfterEnv: ['<rootDir>/tests/support/jest/clean-up.ts'],
  testSequencer: '<rootDir>/tests/support/jest/longest-first.js',
  // A test waits for conditions, never for time; this only ends one that would wait for ever.
  testTimeout: 90_000,
  // On two cores, further workers fill the time in which the others wait for a server or a timer.
  maxWorkers: 4,
  // A worker has kept every file's modules, and takes longer than Jest's 500 ms to free them.
  workerGracefulExitTimeout: 5_000,
};

export default {
  ...common,
  globals: { jestProject: 'node' },
  testMatch: ['<rootDir>/{packages,services}/*/test/**/*.test.ts', '<rootDir>/tests/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/tests/(image|install)/'],
};
