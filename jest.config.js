export default {
  testMatch: ['<rootDir>/{packages,services}/*/test/**/*.test.ts', '<rootDir>/tests/**/*.test.ts'],
  transform: { '\\.ts$': '<rootDir>/tests/support/transform.js' },
  extensionsToTreatAsEsm: ['.ts'],
  globalSetup: '<rootDir>/tests/support/run-folder.js',
  setupFiles: ['<rootDir>/tests/support/defaults.ts'],
  testSequencer: '<rootDir>/tests/support/longest-first.js',
  setupFilesAfterEnv: ['<rootDir>/tests/support/clean-up.ts'],
  // A test waits for conditions, never for time; this only ends one that would wait for ever.
  testTimeout: 90_000,
  // On two cores, a third worker fills the time in which the others wait for a server or a timer.
  maxWorkers: 3,
};
