// The entry that `typeScriptFlags` gives to `--import` where the project has no runner.
import fs from 'node:fs';
import { register } from 'node:module';
import { HAS_SOUND_SYNC_HOOKS, isFirstTime, loader, registerSync } from './host.js';
import { builtUrl } from './location.js';
import { compile, createTypeScriptHooks, findSource } from './typescript-hooks.js';

if (isFirstTime('typescript')) {
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = function (request, parent, ...rest) {
    return resolve.call(this, findSource(request, parent?.filename) ?? request, parent, ...rest);
  };
  if (HAS_SOUND_SYNC_HOOKS) registerSync(createTypeScriptHooks(true));
  else {
    for (const extension of ['.ts', '.cts', '.mts', '.tsx']) {
      loader._extensions[extension] = (module, file) => {
        module._compile(compile(file, fs.readFileSync(file, 'utf8'), 'commonjs').code, file);
      };
    }
    register(builtUrl('typescript-hooks'));
  }
}
