// Projects set up as docs/recipes.md says, and the tools that run them.
const fs = require('node:fs');
const path = require('node:path');
const { modulesOf } = require('../../support/hosts');
const { QUICK_START, ROOT, createProject, run } = require('../../support/project');

const TOOL_VARIABLES = {
  ...QUICK_START,
  NO_COLOR: '1',
  // From version 22, Node keeps a tool's compiled modules here for its next start.
  NODE_COMPILE_CACHE: path.join(ROOT, 'node_modules/.cache/node'),
};
const projects = [];

afterAll(() => projects.forEach((project) => project.remove()));

/** Babel 8, Vitest and Rollup need a newer Node than tracemark does. */
function findNode22() {
  const modules = modulesOf('node-22');
  const name = fs.readdirSync(modules).find((folder) => folder.startsWith('node-'));
  if (!name) throw new Error('__tests__/hosts/node-22 lists no Node for this platform.');
  return path.join(modules, name, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}

const NODE_22 = findNode22();

/** The files under a heading of the page: each code block starts with its file's name. */
function recipe(heading) {
  const page = fs.readFileSync(path.join(ROOT, 'docs/recipes.md'), 'utf8');
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? '';
  const blocks = [...section.matchAll(/^```js\w*\n\/\/ (\S+)\n(.*?)^```/gms)];
  if (!blocks.length) throw new Error(`docs/recipes.md has no config under "${heading}".`);
  return Object.fromEntries(blocks.map(([, name, text]) => [name, text]));
}

/** The same files with one piece of text changed. */
function edited(files, from, to) {
  if (!Object.values(files).some((text) => text.includes(from))) throw new Error(`No ${from}`);
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replace(from, to)]),
  );
}

/** tracemark is copied in, as tools treat a linked package as source. `packages` are linked. */
function createApp(files, packages, host = 'bundlers') {
  const project = createProject({ 'package.json': '{}', ...files });
  projects.push(project);
  const modules = path.join(project.folder, 'node_modules');
  const manifest = require('tracemark/package.json');
  fs.unlinkSync(path.join(modules, 'tracemark'));
  for (const name of ['package.json', ...manifest.files]) {
    if (fs.existsSync(path.join(ROOT, name)))
      fs.cpSync(path.join(ROOT, name), path.join(modules, 'tracemark', name), { recursive: true });
  }
  for (const name of [...Object.keys(manifest.dependencies), ...packages]) {
    const inHost = path.join(modulesOf(host), name);
    project.link(name, fs.existsSync(inHost) ? inHost : undefined);
  }
  const read = (file) => fs.readFileSync(path.join(project.folder, file), 'utf8');
  return {
    ...project,
    read,
    /** All the scripts in a folder, as one text. */
    readScripts: (folder) =>
      fs
        .readdirSync(path.join(project.folder, folder), { recursive: true })
        .filter((file) => /\.m?js$/.test(file))
        .map((file) => read(path.join(folder, file)))
        .join('\n'),
    /** Runs the command of a package. */
    tool(name, args, { env, node = NODE_22 } = {}) {
      const { bin } = JSON.parse(read(`node_modules/${name}/package.json`));
      const script = path.join(
        modules,
        name,
        typeof bin === 'string' ? bin : Object.values(bin)[0],
      );
      const settings = { cwd: project.folder, env: { ...TOOL_VARIABLES, ...env } };
      return run(node, [script, ...args], settings);
    },
  };
}

/** Gives all that the command printed, and fails with that unless it succeeded. */
async function succeed(running) {
  const { status, stdout, stderr } = await running;
  if (status !== 0) throw new Error(`Exit status ${status}\n${stdout}${stderr}`);
  return stdout + stderr;
}

module.exports = { NODE_22, createApp, edited, modulesOf, recipe, succeed };
