// Resolvers that ignore `exports` must find each entry of the runtime among the packed files.
const fs = require('node:fs');
const path = require('node:path');
const manifest = require('tracemark/package.json');
const { modulesOf } = require('../../support/hosts');
const { ROOT, createProject, run } = require('../../support/project');

const tool = (name) => require(path.join(modulesOf('toolchains'), name));
const ENTRIES = Object.entries(manifest.exports)
  .filter(([, targets]) => targets.require?.includes('/runtime/'))
  .map(([subpath, targets]) => [path.posix.join('tracemark', subpath), targets.require]);

let project, installed;
beforeAll(async () => {
  project = createProject();
  installed = path.join(project.folder, 'node_modules/tracemark');
  fs.unlinkSync(installed);
  // Packing the checkout itself would run `prepare`, and rebuild what other tests are using.
  const staging = path.join(project.folder, 'staging');
  project.write({ 'staging/package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of manifest.files)
    fs.cpSync(path.join(ROOT, name), path.join(staging, name), { recursive: true });
  const { stdout } = await run('npm', ['pack', '--dry-run', '--json'], { cwd: staging });
  for (const file of JSON.parse(stdout)[0].files)
    fs.cpSync(path.join(staging, file.path), path.join(installed, file.path));
});
afterAll(() => project.remove());

function getPackage(file) {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : null;
}

function getPackageForModule(file) {
  for (let rootPath = file; !/node_modules$/.test(rootPath); rootPath = path.dirname(rootPath)) {
    const packageJson = getPackage(path.join(rootPath, 'package.json'));
    if (packageJson)
      return { packageJson, rootPath, packageRelativePath: path.relative(rootPath, file) };
    if (rootPath === project.folder) break;
  }
  return null;
}

function metro(entry, usesExports) {
  const stat = (file) => (fs.existsSync(file) ? fs.statSync(file) : undefined);
  const context = tool('metro-resolver/src/createDefaultContext').default({
    assetExts: new Set(),
    doesFileExist: (file) => !!stat(file)?.isFile(),
    fileSystemLookup: (file) =>
      stat(file)
        ? { exists: true, type: stat(file).isFile() ? 'f' : 'd', realPath: file }
        : { exists: false },
    getPackage,
    getPackageForModule,
    mainFields: ['react-native', 'browser', 'main'],
    nodeModulesPaths: [],
    originModulePath: path.join(project.folder, 'App.js'),
    preferNativePlatform: true,
    sourceExts: ['js', 'jsx', 'json', 'ts', 'tsx'],
    unstable_conditionNames: ['react-native'],
    unstable_conditionsByPlatform: {},
    unstable_enablePackageExports: usesExports,
  });
  return tool('metro-resolver').resolve(context, entry, 'ios').filePath;
}

describe.each([
  ['Metro with package exports off', (entry) => metro(entry, false)],
  ['Metro with package exports on', (entry) => metro(entry, true)],
  [
    '`resolve`, as in Browserify',
    (entry) => tool('resolve').sync(entry, { basedir: project.folder }),
  ],
  [
    "webpack's resolver without `exports`",
    (entry) => tool('enhanced-resolve').create.sync({ exportsFields: [] })(project.folder, entry),
  ],
])('%s', (_, resolve) => {
  test.each(ENTRIES)('finds %s', (entry, file) => {
    expect(resolve(entry)).toBe(path.join(installed, file));
  });
});
