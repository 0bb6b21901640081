// What Next.js does not tell its config file: where the app is, and how it is being built.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export interface App {
  folder: string;
  /** What globs and the file names in spans are relative to. */
  root: string;
  /** Resolves as the app's own code does. */
  require: NodeJS.Require;
  version: string;
  isDev: boolean;
  usesTurbopack: boolean;
  /** The name of its Babel config file. */
  babelConfig: string | undefined;
  /** What has loaded the config: Turbopack or webpack in Next.js, `next/jest`, or another tool. */
  host: 'next' | 'jest' | 'other';
}

const BABEL_CONFIGS = ['.json', '.js', '.mjs', '.cjs']
  .flatMap((extension) => [`.babelrc${extension}`, `babel.config${extension}`])
  .concat('.babelrc');

const NEXT_JEST = /[\\/]next[\\/]dist[\\/]build[\\/]jest[\\/]jest\.js$/;

export function describeApp(configFolder: string | undefined, root = '', isDev: boolean): App {
  const folder = configFolder ?? path.resolve(root);
  const require = createRequire(path.join(folder, 'next.config.js'));
  return {
    folder,
    root: configFolder ? path.resolve(folder, root) : folder,
    require,
    version: nextVersion(require, folder),
    isDev,
    usesTurbopack: !!process.env.TURBOPACK && !process.env.NEXT_RSPACK,
    babelConfig: BABEL_CONFIGS.find((name) => existsSync(path.join(folder, name))),
    host: hostOf(require),
  };
}

function hostOf({ cache }: NodeJS.Require): App['host'] {
  if (Object.keys(cache).some((file) => NEXT_JEST.test(file))) return 'jest';
  if (process.env.NEXT_RSPACK) return 'other';
  // The `next` command sets the first for all its processes, and a custom server the second.
  return process.env.NEXT_RUNTIME || process.env.TURBOPACK ? 'next' : 'other';
}

/** The folder of the config file that is calling. `next dev path/to/app` does not change to it. */
export function configFolder(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = Infinity;
  const frames = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  // The outermost, as one app's config may import another's.
  const file = frames
    .map((frame) => frame.getFileName() ?? '')
    .findLast((name) => /[\\/]next\.config\.[^\\/]+$/.test(name));
  return file && path.dirname(file.startsWith('file:') ? fileURLToPath(file) : file);
}

/** Only a config function is told the phase, and both commands keep a NODE_ENV that the user set. */
export function isProduction(phase: string | undefined): boolean {
  if (phase) return phase !== 'phase-development-server' && phase !== 'phase-test';
  const { argv, env } = process;
  // Set for the server that `next dev` starts.
  if (env.NEXT_PRIVATE_WORKER) return false;
  // The build's workers load the config again, with other arguments.
  if (/\bnext$/.test(argv[1] ?? '') && argv[2] === 'build') env.TRACEMARK_IN_NEXT_BUILD = '1';
  return !!env.TRACEMARK_IN_NEXT_BUILD || env.NODE_ENV === 'production';
}

/** NODE_ENV is the user's to set, and tools such as Storybook load the config in the dev phase. */
export function isDevServer(phase: string | undefined): boolean {
  if (phase && phase !== 'phase-development-server') return false;
  return !!(process.env.NEXT_PRIVATE_WORKER || process.env.__NEXT_DEV_SERVER);
}

/** A canary of x.y.0 comes before x.y. */
export function isAtLeast({ version }: App, major: number, minor: number): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split('.').map(Number);
  const order = ownMajor - major || ownMinor - minor;
  return order > 0 || (order === 0 && !version.includes('.0-'));
}

function nextVersion(require: NodeJS.Require, folder: string): string {
  try {
    return (require('next/package.json') as { version: string }).version;
  } catch (cause) {
    throw new Error(
      `tracemark: withTracemark cannot find Next.js from ${folder}. Call it in the app's next.config file, or set its \`root\` option to the app's folder.`,
      { cause },
    );
  }
}
