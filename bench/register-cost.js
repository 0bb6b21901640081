// What tracemark/register adds to the start of a program of 200 modules, in CPU time of all threads.
const fs = require('node:fs');
const path = require('node:path');
const { NODES } = require('../__tests__/support/nodes');
const { QUICK_START, createProject, run } = require('../__tests__/support/project');
const { interleave, printTable, verdict } = require('./support');

const MODULES = 200;
const FUNCTIONS = 10;
const ROUNDS = 7;
const TARGET_MS = 150;

const FORMATS = {
  CommonJS: {
    extension: 'cjs',
    link: (name, file) => `const ${name} = require('${file}');`,
    expose: (names) => `module.exports = { ${names} };`,
  },
  'ES modules': {
    extension: 'mjs',
    link: (name, file) => `import * as ${name} from '${file}';`,
    expose: (names) => `export { ${names} };`,
  },
};

/** A tree, in which each module loads up to four others and has one annotation. */
function programOf({ extension, link, expose }) {
  const names = Array.from({ length: FUNCTIONS }, (_, index) => `step${index}`);
  const functions = names.map(
    (name) => `function ${name}(items) {
      let total = 0;
      for (const item of items) total += item.price * item.count;
      return { total, label: '${name} of ' + items.length };
    }`,
  );
  const files = {};
  for (let id = 0; id < MODULES; id++) {
    const children = [1, 2, 3, 4].map((step) => id * 4 + step).filter((child) => child < MODULES);
    files[`m${id}.${extension}`] = [
      ...children.map((child) => link(`m${child}`, `./m${child}.${extension}`)),
      '// @trace',
      ...functions,
      'step0([]);',
      expose(names),
    ].join('\n');
  }
  files[`m0.${extension}`] += `
    const { user, system } = process.cpuUsage();
    console.log((user + system) / 1000, performance.getEntriesByType('measure').length);`;
  return files;
}

async function measure(node, format) {
  const project = createProject(programOf(format));
  const cache = path.join(project.folder, 'node_modules/.cache');
  const start = async (flags, options) => {
    const { status, stdout, stderr } = await run(node, [...flags, `m0.${format.extension}`], {
      cwd: project.folder,
      env: { ...QUICK_START, TRACEMARK_OPTIONS: JSON.stringify(options) },
    });
    if (status !== 0 || stderr) throw new Error(stderr);
    const [time, spans] = stdout.split(' ').map(Number);
    if (spans !== (options ? MODULES : 0)) throw new Error(`The program made ${spans} spans.`);
    return time;
  };
  const traced = (auto) => start(['--import', 'tracemark/register'], { auto });
  try {
    const cold = await traced('off');
    await traced('all');
    if (!fs.existsSync(cache)) throw new Error('Nothing was cached.');
    const jobs = { plain: () => start([]), warm: () => traced('off'), all: () => traced('all') };
    return { cold, ...(await interleave(jobs, ROUNDS)) };
  } finally {
    project.remove();
  }
}

module.exports = async function registerCost() {
  const rows = [];
  for (const [, node] of NODES) {
    const version = (await run(node, ['--version'])).stdout.trim().slice(1);
    for (const [name, format] of Object.entries(FORMATS)) {
      const { plain, warm, all, cold } = await measure(node, format);
      const added = [warm, all].map((time) => verdict(time - plain, TARGET_MS, 0));
      rows.push([version, name, plain.toFixed(0), ...added, (cold - plain).toFixed(0)]);
    }
  }
  printTable(
    ['Node', 'Program', 'Plain ms', 'Added, warm', 'Added, warm, `auto: "all"`', 'Added, cold'],
    rows,
  );
};
