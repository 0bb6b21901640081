module.exports = {
  roots: ['<rootDir>/__tests__'],
  testMatch: ['**/*.test.js'],
  // Tests are plain CommonJS and run against the built package.
  transform: {},
  // Jest would leave a core free, which on a small machine is half of it.
  maxWorkers: '100%',
  testTimeout: 120_000,
  setupFiles: ['<rootDir>/__tests__/support/jest/patient-timers.js'],
  setupFilesAfterEnv: ['<rootDir>/__tests__/support/jest/real-timers.js'],
  testSequencer: '<rootDir>/__tests__/support/jest/slowest-first.js',
  reporters: ['default', '<rootDir>/__tests__/support/jest/not-run-reporter.js'],
};
