// Real packages with every function traced. `npm run test:libraries` adds the slow ones.
const fs = require('node:fs');
const path = require('node:path');
const { COMPILERS } = require('../../support/compilers');
const { modulesOf } = require('../../support/hosts');
const { ROOT, createProject } = require('../../support/project');
const { tagStatements } = require('./tag-statements');

const HOST = modulesOf('libraries');
const OWN = path.join(ROOT, 'node_modules');
const SAMPLE = path.join(HOST, 'acorn/dist/acorn.mjs');
const SITE = /name: ["'].*,\s+file: "node_modules.*",\s+line: \d+,\s+column: \d+/g;
const HINT = /^tracemark: `auto` has timed over a million calls.*\n/;

/** `files` matches all that the job loads of the package. */
const QUICK = [
  { name: 'acorn', from: HOST, files: /^dist\/acorn\.mjs$/ },
  { name: 'zod', from: HOST, files: /^v4\/(core|classic)\/[^/]+\.js$/ },
  { name: 'rxjs', from: HOST, files: /^dist\/cjs\/.+\.js$/, needs: { tslib: HOST } },
];
const SLOW = [
  { name: 'lodash-es', from: HOST, files: /\.js$/ },
  {
    name: 'react-dom',
    from: OWN,
    files: /^cjs\/react-dom-server(-legacy)?\.node\.development\.js$/,
    needs: { react: OWN },
  },
  { name: 'typescript', from: OWN, files: /^lib\/typescript\.js$/ },
];

const MAIN = `
  import { createHash } from 'node:crypto';
  import { configure, summary } from 'tracemark';
  configure({ output: 'none' });
  const { default: job } = await import('./job.mjs');
  const result = JSON.stringify(await job(process.argv[2]));
  const calls = summary().map(({ name, file, line, count, errors }) => [file, line, name, count, errors].join(' ')).sort();
  const total = summary().reduce((sum, { count }) => sum + count, 0);
  const estimated = summary().filter((row) => row.estimated).length;
  console.log(JSON.stringify({ size: result.length, digest: createHash('sha256').update(result).digest('hex'), calls, total, estimated }));
`;

function createJobProject({ name, needs = {} }) {
  const job = fs.readFileSync(path.join(__dirname, `jobs/${name}.mjs`));
  const project = createProject({ 'main.mjs': MAIN, 'job.mjs': job });
  for (const [needed, home] of Object.entries(needs)) project.link(needed, path.join(home, needed));
  return project;
}

async function runJob(project, { name, from, files }, compile) {
  const folder = path.join(project.folder, 'node_modules', name);
  fs.cpSync(path.join(from, name), folder, { recursive: true });
  const { type } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json')));
  const sources = fs.readdirSync(folder, { recursive: true }).filter((file) => files.test(file));
  const sites = [];
  for (const file of compile ? sources : []) {
    const filename = path.join(folder, file);
    const sloppy = type !== 'module' && !file.endsWith('.mjs');
    const options = {
      filename,
      sloppy,
      root: project.folder,
      auto: 'all',
      include: `node_modules/${name}`,
    };
    const { code } = compile(fs.readFileSync(filename, 'utf8'), options);
    fs.writeFileSync(filename, code);
    // Evaluated, as the compilers quote strings in different ways.
    for (const [record] of code.matchAll(SITE))
      sites.push(JSON.stringify(new Function(`return { ${record} }`)()));
  }
  const { status, stdout, stderr } = await project.node(['main.mjs', SAMPLE]);
  const problems = stderr.replace(HINT, '');
  expect({ status, problems }).toEqual({ status: 0, problems: '' });
  return { ...JSON.parse(stdout), sites: sites.sort() };
}

/** All in one folder, as a job's calls may depend on its path. */
async function runEachWay(library, adapt = (compile) => compile) {
  const project = createJobProject(library);
  try {
    return {
      plain: await runJob(project, library),
      babel: await runJob(project, library, adapt(COMPILERS.Babel)),
      swc: await runJob(project, library, adapt(COMPILERS.SWC)),
    };
  } finally {
    project.remove();
  }
}

const libraries = process.env.LIBRARIES === 'all' ? [...QUICK, ...SLOW] : QUICK;

test.each(libraries)(
  '$name gives the same result when traced, with the same sites and calls from both compilers',
  async (library) => {
    const { plain, babel, swc } = await runEachWay(library);
    expect(plain.size).toBeGreaterThan(1000);
    expect([babel.digest, swc.digest]).toEqual([plain.digest, plain.digest]);
    expect(babel.sites.length).toBeGreaterThan(300);
    expect(babel.total).toBeGreaterThan(10_000);
    expect(swc.sites).toEqual(babel.sites);
    expect(swc.calls).toEqual(babel.calls);
    if (process.env.LIBRARIES)
      process.stdout.write(`${library.name}: ${babel.sites.length} sites, ${babel.total} spans\n`);
  },
  1_200_000,
);

test.each(libraries)(
  '$name gives the same result and the same counts when throttled',
  async (library) => {
    const project = createJobProject(library);
    const throttling = (source, options) => COMPILERS.SWC(source, { ...options, throttle: true });
    try {
      const timed = await runJob(project, library, COMPILERS.SWC);
      const throttled = await runJob(project, library, throttling);
      expect([timed.estimated, throttled.estimated > 0]).toEqual([0, true]);
      expect([throttled.digest, throttled.calls]).toEqual([timed.digest, timed.calls]);
    } finally {
      project.remove();
    }
  },
  1_200_000,
);

test.each(QUICK.slice(0, 2))(
  '$name gives the same result with a tag before every statement, in both compilers',
  async (library) => {
    let tags = 0;
    const withTags = (compile) => (source, options) => {
      const { code, count } = tagStatements(source);
      tags += count;
      return compile(code, { ...options, auto: 'off' });
    };
    const { plain, babel, swc } = await runEachWay(library, withTags);
    expect([babel.digest, swc.digest]).toEqual([plain.digest, plain.digest]);
    expect([babel.sites.length > 2000, babel.sites.length * 2]).toEqual([true, tags]);
    expect(babel.total).toBeGreaterThan(10_000);
    expect(swc.sites).toEqual(babel.sites);
    expect(swc.calls).toEqual(babel.calls);
  },
  1_200_000,
);
