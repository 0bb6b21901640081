// Runs our plugin on a parsed file, with no @babel/core around it. A bundler's pool starts several
// processes, and each would load all of Babel and warm it up.
import type * as Types from '@babel/types';
import tracemark from '../../plugin-babel/index.js';
import { isChanged, type Compile, type ResolvedOptions } from '../compile.js';

type Hook = (this: object, file: object) => void;
type Plugin = (api: object) => { post?: Hook };

/** Gives whether it has changed the tree. Of the extra plugins, only `post` is run. */
export type Transform = (ast: Types.File, ...file: Parameters<Compile>) => boolean;

export function createTransform(types: typeof Types, options: ResolvedOptions): Transform {
  const api = { types, assertVersion() {} };
  const { pre } = tracemark(api, options) as { pre: Hook };
  return (ast, code, filename, { plugins = [] } = {}) => {
    const opts = { filename, root: options.root, cwd: process.cwd() };
    // It has no `scope` and no `buildCodeFrameError`, so the plugin throws where it needs either.
    const file = { ast, code, opts, metadata: {} };
    pre.call({}, file);
    if (!isChanged(file)) return false;
    for (const plugin of plugins as Plugin[]) plugin(api).post?.call({}, file);
    return true;
  };
}
