import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { SIGN_OF_WORK } from '../plugin-babel/files.js';
import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { createCompiler, type ResolvedOptions } from './compile.js';
import { COMPONENT_FILE, refuseComponentTags } from './component-files.js';
import { compileEmitted } from './emitted.js';
import { projectBabel } from './find-babel.js';
import { Readers } from './readers/plugins.js';
import { canResolve, PACKAGE_FOLDER, RUNTIME_IMPORTS, seesTracemark } from './runtime-location.js';
import { unmapAddedCode } from './unmapped.js';
import { serverSpanHooks } from './vite-server-spans.js';

export type { PluginOptions };

const HOST = 'tracemark/vite';
const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;
/** A `<script type="module">` of a page. Its lines count from the tag, so it keeps its whole id. */
const INLINE_SCRIPT = /[?&]html-proxy\b.*\.js$/;
/** Another plugin's module, or a stand-in that Vite wrote for the file. */
const GENERATED = /^\0|[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

let hasWarnedOfCompiler = false;

/** The Vite and Rollup plugin. Its type names neither, so that it fits both and needs neither. */
export default function tracemark(pluginOptions?: PluginOptions): { name: string } {
  const given = checkOptions(pluginOptions);
  const setUp = (root: string, isDevelopment: boolean) => {
    const options: ResolvedOptions = {
      ...given,
      enabled: given.enabled ?? isDevelopment,
      root: path.resolve(root, given.root ?? ''),
    };
    return { options, compile: createCompiler(options, HOST, projectBabel) };
  };
  // Rollup has no mode, and its output is usually published: it strips unless told otherwise.
  let { options, compile } = setUp('', process.env.NODE_ENV === 'development');
  let cacheFolder: string | undefined;
  let hindersCompiler = false;
  let followsTypeScript = false;
  const readers = new Readers();
  // Only saves calls: older hosts ignore it.
  const filter = { code: (given.auto ?? 'off') === 'off' ? SIGN_OF_WORK : undefined };

  const plugin: Plugin = {
    name: 'tracemark',
    enforce: 'pre',
    ...serverSpanHooks(() => options.enabled),
    config: ({ root = '' }) => ({
      ...runtimeSettings(path.resolve(root)),
      // A build gives workers their own list of plugins.
      worker: { plugins: () => [tracemark(given)] },
    }),
    configResolved({ root, command, mode, isProduction, cacheDir, optimizeDeps, plugins }) {
      readers.serve(plugins);
      // Not NODE_ENV in a build, where a stray `test` or `development` would ship traces.
      ({ options, compile } = setUp(
        root,
        command === 'build' ? mode === 'development' : !isProduction,
      ));
      cacheFolder = `${cacheDir}/`;
      hindersCompiler =
        options.enabled &&
        !!optimizeDeps.include?.some((id) => /^react.compiler-runtime$/.test(id));
    },
    buildStart({ plugins = [] }) {
      const named = plugins as { name?: string }[];
      // Vite has shown its plugins already, and these are copies of them.
      if (!cacheFolder) readers.serve(named);
      followsTypeScript = named.some(({ name }) => name === 'typescript');
      // It may have dropped a file's only tag, which must not pass in silence.
      if (followsTypeScript) filter.code = undefined;
    },
    watchChange: (file) => readers.forget(file),
    resolveId: {
      filter: { id: /^tracemark\/internal/ },
      async handler(source, importer, settings) {
        if (!RUNTIME_IMPORTS.includes(source)) return undefined;
        // A workspace's package is traced with the app, but need not depend on tracemark.
        const others = [options.root, PACKAGE_FOLDER].map((folder) =>
          path.join(folder, 'package.json'),
        );
        for (const from of [importer, ...others]) {
          const resolved = await this.resolve(source, from, { ...settings, skipSelf: true });
          if (resolved) return resolved;
        }
        return undefined;
      },
    },
    transform: {
      // Ahead of every plugin that drops comments or moves lines, wherever it is in the list.
      order: 'pre',
      filter,
      handler(code, id) {
        // The cache holds pre-bundled dependencies, our runtime among them.
        if (GENERATED.test(id) || (cacheFolder && id.startsWith(cacheFolder))) return undefined;
        if (COMPONENT_FILE.test(id)) refuseComponentTags(code, id, options);
        const file = INLINE_SCRIPT.test(id) ? id : id.replace(/\?.*/s, '');
        if (!SCRIPT_FILE.test(file)) return undefined;
        const plugins = [unmapAddedCode];
        const compiled =
          followsTypeScript && existsSync(file)
            ? compileEmitted(compile, code, file, plugins, (message) => this.warn(message))
            : compile(code, file, { plugins });
        if (compiled && hindersCompiler && !hasWarnedOfCompiler) {
          hasWarnedOfCompiler = true;
          this.warn(
            'React Compiler skips the components and hooks that tracemark/vite traces. To have both, use tracemark/babel in the same Babel pass as the compiler: see node_modules/tracemark/docs/recipes.md.',
          );
        }
        return readers.pass(id, code, compiled);
      },
    },
  };
  return plugin;
}

function runtimeEntries(root: string): string[] {
  const entries = ['tracemark', 'tracemark/internal'];
  return canResolve('react', root)
    ? [...entries, 'tracemark/react', 'tracemark/internal/react']
    : entries;
}

function runtimeSettings(root: string): UserConfig {
  if (!seesTracemark(root)) return {};
  return {
    // Vite's scan cannot see the imports that we add, and finding one late reloads the page.
    optimizeDeps: { include: runtimeEntries(root) },
    // On the server, Vite resolves a package that it leaves external without asking plugins.
    resolve: { dedupe: ['tracemark'] },
  };
}
