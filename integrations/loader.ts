import { createRequire } from 'node:module';
import path from 'node:path';
import { SIGN_OF_WORK } from '../plugin-babel/files.js';
import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { relativeName } from '../plugin-babel/source/file-name.js';
import { withResults } from './ahead/results.js';
import { createCompiler, type Compile, type Compiled, type ResolvedOptions } from './compile.js';
import { loadDirectCompiler } from './direct/compile.js';
import { withShortcut } from './direct/shortcut.js';
import { nextBabel, projectBabel } from './find-babel.js';
import { serveLoaders, type LoaderEntry } from './readers/loaders.js';
import { linkByPath, seesTracemark, usesRelay } from './runtime-location.js';
import { loadSplicingCompiler } from './splice/compile.js';
import { isParseError } from './syntax.js';
import { mapForBundler } from './turbopack-map.js';

/** The path of React Compiler's Babel plugin, and its options. */
export interface ReactCompiler {
  plugin: string;
  options: object;
}

/** What only withTracemark passes. */
interface NextSettings {
  nextReactCompiler?: ReactCompiler;
  /** Whether the Babel inside Next.js comes before the project's own. */
  nextBabel?: boolean;
  /** Whether Babel is left out where it can be. */
  nextDirect?: boolean;
  /** Whether the output is for Turbopack's dev server, which takes longest over it. */
  nextSplice?: boolean;
  /** The file of what has been compiled ahead. */
  nextAhead?: string;
  /** Only for Turbopack's cache, which is keyed by a loader's options. */
  nextBuild?: string;
}

/** The part of the loader API that webpack, Rspack and Turbopack share. */
interface LoaderContext {
  getOptions(): PluginOptions & NextSettings;
  resourcePath: string;
  resourceQuery?: string;
  rootContext?: string;
  mode?: string;
  loaders?: LoaderEntry[];
  loaderIndex?: number;
  callback(error: Error | null, code?: string, map?: object | string): void;
}

const REMEMBERED_FILES = 2000;
const UNPARSED = 'This does not parse, so `auto` leaves the file untraced.';

const compilers = new Map<string, Compile>();

export default function loader(this: LoaderContext, code: string, map?: object | string): void {
  const { nextReactCompiler, nextBabel, nextDirect, nextSplice, nextAhead, ...given } =
    this.getOptions();
  delete given.nextBuild;
  const isDependency = /[\\/]node_modules[\\/]/.test(this.resourcePath);
  const reactCompiler = isDependency ? undefined : nextReactCompiler;
  const settings = reactCompiler ? { nextBabel } : { nextBabel, nextDirect, nextSplice, nextAhead };
  const options = resolveOptions(this, checkOptions(given));
  const compile = compilerFor(options, settings);
  // `import text from './file.js?raw'` asks for the file as it was written.
  if (/[?&]raw\b/.test(this.resourceQuery ?? '')) return this.callback(null, code, map);
  // Traced already, by a second rule for this loader.
  if (usesRelay(code)) return this.callback(null, code, map);
  let compiled;
  try {
    compiled = compile(code, this.resourcePath, {
      inputSourceMap: typeof map === 'string' ? (JSON.parse(map) as object) : map,
      plugins: [
        ...(reactCompiler ? [babelEntry(reactCompiler)] : []),
        ...(seesTracemark(path.dirname(this.resourcePath)) ? [] : [linkByPath]),
      ],
    });
  } catch (error) {
    // Next.js reports a typo better, and `auto` alone must not stop a file that Next.js takes.
    if (nextDirect && isParseError(error) && !SIGN_OF_WORK.test(code)) {
      const name = relativeName(this.resourcePath, options.root);
      console.warn(`tracemark: ${name}:${error.loc.line}:${error.loc.column + 1}: ${UNPARSED}`);
      return this.callback(null, code, map);
    }
    // The message says where the user's mistake is. Babel's stack would only bury it.
    const { name, message } = error as Error;
    const plain = name === 'SyntaxError' && { hideStack: true, stack: message };
    return this.callback(Object.assign(error as Error, plain));
  }
  if (!compiled) return this.callback(null, code, map);
  // Loaders run from last to first.
  const result = serveLoaders(this.loaders?.slice(0, this.loaderIndex) ?? [], code, compiled);
  this.callback(null, result.code, mapForBundler(result.map, this.resourcePath));
}

function resolveOptions(context: LoaderContext, given: PluginOptions): ResolvedOptions {
  return {
    ...given,
    enabled: given.enabled ?? (context.mode ?? process.env.NODE_ENV) !== 'production',
    root: path.resolve(context.rootContext ?? '', given.root ?? ''),
  };
}

function compilerFor(options: ResolvedOptions, settings: NextSettings): Compile {
  const key = JSON.stringify([options, settings]);
  if (!compilers.has(key)) {
    const babel = settings.nextBabel ? nextBabel : projectBabel;
    let compile = createCompiler(options, 'tracemark/loader', babel);
    if (settings.nextDirect)
      compile = withShortcut(options, () => loadDirectCompiler(options), compile);
    if (settings.nextSplice)
      compile = withShortcut(options, () => loadSplicingCompiler(options), compile);
    if (settings.nextAhead) compile = withResults(settings.nextAhead, compile);
    compilers.set(key, remembering(compile));
  }
  return compilers.get(key)!;
}

/** A bundler asks for a file once for each side that runs it, such as the server and the browser. */
function remembering(compile: Compile): Compile {
  const latest = new Map<string, { code: string; compiled: Compiled | undefined }>();
  return (code, file, extras) => {
    if (extras?.inputSourceMap || extras?.plugins?.length) return compile(code, file, extras);
    const known = latest.get(file);
    const compiled = known?.code === code ? known.compiled : compile(code, file);
    latest.delete(file);
    latest.set(file, { code, compiled });
    if (latest.size > REMEMBERED_FILES) latest.delete(latest.keys().next().value!);
    // Later loaders may write to the map.
    return (
      compiled && {
        code: compiled.code,
        map: { ...compiled.map, sources: [...compiled.map.sources] },
      }
    );
  };
}

function babelEntry({ plugin, options }: ReactCompiler): unknown {
  return [createRequire(import.meta.url)(plugin), options];
}
