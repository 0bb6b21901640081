module.exports = {
  roots: ['<rootDir>/__tests__'],
  testMatch: ['**/*.test.js'],
  // Tests are plain CommonJS and run against the built package.
  transform: {},
  // Jest would leave a core free, which on a small machine is half of it.
  maxWorkers: '100%',
  testTimeout: 120_000,
};
