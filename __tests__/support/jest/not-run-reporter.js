// Ends a run by saying which tests it left out. In CI, any such test fails the run.
const { writeSync } = require('node:fs');
const { NEEDS_FIREFOX, isCI } = require('../browser');

const GET_FIREFOX =
  'Firefox was not found. Install it (apt install firefox-esr, brew install --cask firefox,\n' +
  'winget install Mozilla.Firefox), or set FIREFOX to its path.';

const needsFirefox = (title) => title.endsWith(NEEDS_FIREFOX);

module.exports = class NotRunReporter {
  constructor({ testNamePattern }) {
    this.isFiltered = Boolean(testNamePattern);
  }

  onRunComplete(contexts, { testResults }) {
    const titles = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status }) => !['passed', 'failed'].includes(status))
      .map(({ fullName }) => fullName)
      .filter((title) => !this.isFiltered || needsFirefox(title));
    if (!titles.length) return;
    const lines = ['', 'Not run:', ...titles.map((title) => `  ${title}`)];
    if (titles.some(needsFirefox)) lines.push(GET_FIREFOX);
    if (isCI()) {
      this.error = new Error('In CI, no test may be skipped.');
      lines.push(this.error.message);
    }
    // Jest prints its summary after every other reporter.
    process.once('exit', () => writeSync(2, `${lines.join('\n')}\n`));
  }

  getLastError() {
    return this.error;
  }
};
