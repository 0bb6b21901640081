// The Nodes that programs are run on. No jest here: a benchmark uses this too.
const fs = require('node:fs');
const path = require('node:path');
const { modulesOf } = require('./hosts');

function nodeOf(host) {
  const modules = modulesOf(host);
  const name = fs.readdirSync(modules).find((folder) => folder.startsWith('node-'));
  if (!name) throw new Error(`__tests__/hosts/${host} lists no Node for this platform.`);
  return path.join(modules, name, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}

const NODES = [
  ['the Node of the tests', process.execPath],
  ['Node 22', nodeOf('node-22')],
  ['Node 24', nodeOf('node-24')],
];

module.exports = { NODES };
