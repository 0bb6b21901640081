// `npm run test:quick`: the fixtures and the runtime, less their slowest parts.
const LEFT_TO_THE_FULL_RUN = ['ES5, the plugin last ', '.* agree ES5$', '.* memory is flat over '];

module.exports = {
  ...require('./jest.config'),
  testMatch: ['**/__tests__/{fixtures,runtime/{core,compiled,manual,summary}}/**/*.test.js'],
  testNamePattern: `^(?!${LEFT_TO_THE_FULL_RUN.join('|')})`,
};
