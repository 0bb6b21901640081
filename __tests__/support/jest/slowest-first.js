// A slow file that starts last leaves the other workers idle. Jest orders files by their last
// times, and without any by size, which says little. These rough ranks stand in for the times.
const path = require('node:path');
const { default: Sequencer } = require('@jest/test-sequencer');

const GUESSES = [
  [/^package\.|\/next[/.](?!config)|storybook|^docs\/guides/, 100_000],
  [/\/(libraries|properties|recipes)\/|behaviour|large-inputs/, 20_000],
];

module.exports = class SlowestFirst extends Sequencer {
  time(test) {
    const name = path.relative(test.context.config.roots[0], test.path).replaceAll(path.sep, '/');
    return super.time(test) ?? GUESSES.find(([pattern]) => pattern.test(name))?.[1] ?? 2000;
  }
};
