// The entry that `typeScriptFlags` gives to `--import` where the project has no runner.
import fs from 'node:fs';
import { register } from 'node:module';
import {
  HAS_SOUND_SYNC_HOOKS,
  isFirstTime,
  loader,
  registerSync,
  type CommonJsModule,
} from './host.js';
import { builtUrl } from './location.js';
import { compile, hooks, isLeftToNode } from './typescript-hooks.js';
import { findSource } from './typescript-paths.js';

if (isFirstTime('typescript')) {
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = function (request, parent, ...rest) {
    return resolve.call(this, findSource(request, parent?.filename) ?? request, parent, ...rest);
  };
  for (const extension of ['.ts', '.cts', '.mts', '.tsx']) loader._extensions[extension] = load;
  if (HAS_SOUND_SYNC_HOOKS) registerSync(hooks);
  else register(builtUrl('typescript-hooks'));
}

function load(module: CommonJsModule, file: string): void {
  const source = fs.readFileSync(file, 'utf8');
  // With no hooks in this thread, `require` can load TypeScript as CommonJS alone.
  if (!HAS_SOUND_SYNC_HOOKS)
    return void module._compile(compile(file, source, 'commonjs').code, file);
  const stripped = compile(file, source);
  if (stripped.format === 'module' || isLeftToNode(file, stripped))
    loader._extensions['.js']!(module, file);
  else module._compile(stripped.code, file, 'commonjs');
}
