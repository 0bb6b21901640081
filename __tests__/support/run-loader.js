// Calls the loader as a bundler does, in whichever Node.js runs this, with the Babel that the
// current folder resolves. Reads `{ name: code }` from files.json, and prints the results.
// Its argument is the options, as JSON. A file given as `[code, options]` adds its own.
const fs = require('node:fs');
const path = require('node:path');
const loader = require('tracemark/loader');

const results = {};
for (const [name, file] of Object.entries(JSON.parse(fs.readFileSync('files.json', 'utf8')))) {
  const [source, ownOptions] = [file].flat();
  const context = {
    getOptions: () => ({ ...JSON.parse(process.argv[2] ?? '{}'), ...ownOptions }),
    resourcePath: path.resolve(name),
    rootContext: process.cwd(),
    mode: 'development',
    callback: (error, code, map) => (results[name] = { error: error?.message, code, map }),
  };
  loader.call(context, source);
}
console.log(JSON.stringify(results));
