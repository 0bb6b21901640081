// Compiles each file of files.json with the compiler that is named, in a process of its own, so
// that what a plugin prints can be read. Prints the compiled code of each.
const fs = require('node:fs');

const [compiler, options] = process.argv.slice(2);
const { transform } = require(`./${compiler}`);
const compiled = JSON.parse(fs.readFileSync('files.json', 'utf8')).map(([name, code]) =>
  transform(code, name, { ...JSON.parse(options), root: '.' }),
);
console.log(JSON.stringify(compiled));
