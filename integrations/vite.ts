import { createRequire } from 'node:module';
import path from 'node:path';
import type { Plugin } from 'vite';
import { checkOptions, type PluginOptions } from '../plugin-babel/options.js';
import { createCompiler, type ResolvedOptions } from './compile.js';
import { COMPONENT_FILE, refuseComponentTags } from './component-files.js';
import { unmapAddedCode } from './unmapped.js';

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
    return { options, compile: createCompiler(options, HOST) };
  };
  // Rollup has no mode, and its output is usually published: it strips unless told otherwise.
  let { options, compile } = setUp('', process.env.NODE_ENV === 'development');
  let cacheFolder: string | undefined;
  let hindersCompiler = false;

  const plugin: Plugin = {
    name: 'tracemark',
    enforce: 'pre',
    config: ({ root = '' }) => ({
      // Vite's scan cannot see the imports that we add, and finding one late reloads the page.
      optimizeDeps: { include: runtimeEntries(path.resolve(root)) },
      // A build gives workers their own list of plugins.
      worker: { plugins: () => [tracemark(given)] },
    }),
    configResolved({ root, command, mode, isProduction, cacheDir, optimizeDeps }) {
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
    transform: {
      // Ahead of every plugin that drops comments or moves lines, wherever it is in the list.
      order: 'pre',
      // Only saves calls: older hosts ignore it.
      filter: { code: (given.auto ?? 'off') === 'off' ? /@trace|tracemark/i : undefined },
      handler(code, id) {
        // The cache holds pre-bundled dependencies, our runtime among them.
        if (GENERATED.test(id) || (cacheFolder && id.startsWith(cacheFolder))) return undefined;
        if (COMPONENT_FILE.test(id)) refuseComponentTags(code, id, options);
        const file = INLINE_SCRIPT.test(id) ? id : id.replace(/\?.*/s, '');
        const compiled = SCRIPT_FILE.test(file)
          ? compile(code, file, { plugins: [unmapAddedCode] })
          : undefined;
        if (compiled && hindersCompiler && !hasWarnedOfCompiler) {
          hasWarnedOfCompiler = true;
          this.warn(
            'React Compiler skips the components and hooks that tracemark/vite traces. To have both, use tracemark/babel in the same Babel pass as the compiler: see node_modules/tracemark/docs/recipes.md.',
          );
        }
        return compiled;
      },
    },
  };
  return plugin;
}

function runtimeEntries(root: string): string[] {
  const entries = ['tracemark', 'tracemark/internal'];
  try {
    createRequire(path.join(root, 'package.json')).resolve('react');
    return [...entries, 'tracemark/react', 'tracemark/internal/react'];
  } catch {
    return entries;
  }
}
