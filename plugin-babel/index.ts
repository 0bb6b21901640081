import type * as Babel from '@babel/core';
import { createFileFilter, mayHoldWork } from './files.js';
import { checkOptions, type PluginOptions } from './options.js';
import { isAlreadyTraced } from './rewrite/linkage.js';
import { useHostTypes } from './source/ast.js';
import { createCompilation } from './source/compilation.js';
import { relativeName } from './source/file-name.js';
import { transform, type Outcome } from './transform.js';

export type { PluginOptions };

type Host = Pick<typeof Babel, 'types'> & Babel.ConfigAPI;

/** On the file, as a config and a preset may each list the plugin, and load different copies. */
const VISITED = Symbol.for('tracemark.visited');

let hasWarnedOfMode = false;

/** The Babel plugin. Its types leave Babel's out, so that using them needs no other package. */
export default function tracemark(api: object, pluginOptions?: PluginOptions): object {
  const host = api as Host;
  host.assertVersion('^7.22.0 || ^8.0.0-0');
  const options = checkOptions(pluginOptions);
  const { enabled = host.env() !== 'production', auto = 'off', defaults = {} } = options;
  const settings = { enabled, auto, defaults, throttle: options.throttle ?? auto === 'named' };
  const isIncluded = createFileFilter(options);

  const plugin: Babel.PluginObj<Babel.PluginPass & Pick<Outcome, 'deferred'>> = {
    name: 'tracemark',
    // Before all visitors, so the place of this plugin in the list does not matter.
    pre(file) {
      const { filename, root, cwd } = file.opts;
      if (!file.code) return refuseTreeWithoutText(file);
      if (VISITED in file || !mayHoldWork(file.code, settings)) return;
      const name = relativeName(filename ?? 'unknown', cwd ?? '', options.root ?? root ?? '');
      useHostTypes(host.types);
      if (!isIncluded(name) || isAlreadyTraced(file.ast.program, file.code)) return;
      Object.assign(file, { [VISITED]: true });
      const { isChanged, isTraced, deferred } = transform(
        file,
        createCompilation(file, name, settings),
      );
      // Tells the loader and the Vite plugin that the printed code is worth passing on.
      if (isChanged) Object.assign(file.metadata, { tracemark: true });
      this.deferred = deferred;
      if (isTraced && enabled && options.enabled === undefined) warnIfModeIsUnknown(file);
    },
    visitor: {
      EmptyStatement(statement) {
        if (statement.node === this.deferred?.cue) this.deferred.finish(statement);
      },
    },
  };
  return plugin;
}

function refuseTreeWithoutText({ ast }: Babel.BabelFile): void {
  if (!ast.comments?.some(({ value }) => /^[\s*]*@trace\b/im.test(value))) return;
  throw new Error(
    'tracemark needs the source text to read annotations. Pass it as the second argument of transformFromAst.',
  );
}

/** webpack's `mode` does not reach Babel, which then assumes development. */
function warnIfModeIsUnknown({ opts }: Babel.BabelFile): void {
  const isKnown = process.env.BABEL_ENV || process.env.NODE_ENV || opts.envName !== 'development';
  if (isKnown || hasWarnedOfMode || opts.caller?.name !== 'babel-loader') return;
  hasWarnedOfMode = true;
  console.warn(
    "tracemark: this build is traced, even if webpack's mode is 'production', because babel-loader does not pass the mode on. Set NODE_ENV, or the plugin's `enabled` option, or use tracemark/loader.",
  );
}
