module.exports = {
  roots: ['<rootDir>/__tests__'],
  testMatch: ['**/*.test.js'],
  // Tests are plain CommonJS and run against the built package.
  transform: {},
  testTimeout: 120_000,
};
