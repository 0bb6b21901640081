// Neither bundler's cache notices by itself that a loader in node_modules has changed.
const { createSmallApp } = require('./small-app');

jest.setTimeout(600_000);

const DIST = '../../node_modules/tracemark/dist';
const LOADER = `${DIST}/cjs/integrations/loader.js`;

test.each(['turbopack', 'webpack'])('%s compiles anew after an upgrade', async (bundler) => {
  const app = createSmallApp();
  async function build() {
    const { status, output } = await app.build(bundler);
    if (status !== 0) throw new Error(output);
  }
  try {
    await build();
    app.write({
      [`${DIST}/build-id.txt`]: 'another',
      [LOADER]: `${app.read(LOADER)}
        const earlier = module.exports;
        module.exports = function (code, map) {
          return earlier.call(this, code.replace('Count: ', 'Upgraded: '), map);
        };`,
    });
    await build();
    expect(app.builtFiles(/Upgraded: /, 'static')).not.toEqual([]);
  } finally {
    app.remove();
  }
});
