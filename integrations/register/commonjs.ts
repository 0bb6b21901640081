// Traces what the CommonJS loader loads, ahead of any handler in `require.extensions`.
import { createRequire } from 'node:module';
import path from 'node:path';
import { isModuleNamespaceObject } from 'node:util/types';
import { HAS_SOUND_SYNC_HOOKS, loader, withoutBom, type CommonJsModule } from './host.js';
import { isHelpers, isTraced, isTracemark, linkByUrl, OWN_MANIFEST } from './runtime.js';
import { serve, type Serving } from './serve.js';
import { OVERTAKEN, readSource, type Tracer } from './tracer.js';
import { joinTsNode } from './ts-node.js';

export function traceCommonJs(tracer: Tracer): void {
  const loading = new WeakMap<CommonJsModule, [original: string, traced: string, Serving]>();
  const { load, _compile: compile } = loader.prototype;

  loader.prototype.load = function (file) {
    joinTsNode(tracer);
    const original = tracer.takes(file) ? readSource(file) : undefined;
    if (original === undefined) return load.call(this, file);
    const traced = tracer.trace(file, original);
    const serving = traced && serve((read) => (read === file ? traced : undefined));
    if (serving) loading.set(this, [original, traced, serving]);
    // No `catch`: Node would show the line that throws again, not the user's.
    try {
      load.call(this, file);
    } finally {
      if (serving) serving.end();
      loading.delete(this);
    }
    if (!HAS_SOUND_SYNC_HOOKS && isModuleNamespaceObject(this.exports))
      reportImportsOf(file, original, tracer);
  };

  loader.prototype._compile = function (code, file, ...rest) {
    const [original, traced, serving] = loading.get(this) ?? [];
    // From here on, a program that reads its own source gets what is on disk.
    serving?.end();
    // Where `import` led here, Node had read the file before.
    const text = traced && withoutBom(code) === original ? traced : code;
    if (traced && isTraced(traced) && !isTraced(text)) tracer.reportMissed(file, OVERTAKEN);
    // An ES module, whose imports these Nodes resolve with no hooks.
    const linked = traced && !HAS_SOUND_SYNC_HOOKS ? linkByUrl(text) : text;
    return compile.call(this, linked, file, ...rest);
  };

  resolveRuntime();
}

function resolveRuntime(): void {
  const { _resolveFilename: resolve } = loader;
  const own = createRequire(OWN_MANIFEST);
  const found: Record<string, string> = {};
  loader._resolveFilename = function (request, parent, ...rest) {
    if (!isTracemark(request) || parent?.filename === OWN_MANIFEST)
      return resolve.call(this, request, parent, ...rest);
    if (isHelpers(request)) return (found[request] ??= own.resolve(request));
    try {
      return resolve.call(this, request, parent, ...rest);
    } catch {
      return own.resolve(request);
    }
  };
}

const RELATIVE_IMPORT = /\b(?:from|import)\s*['"](\.\.?\/[^'"\n]+)['"]/g;

/** Without hooks in its own thread, Node shows nobody the imports of an ES module that is required. */
function reportImportsOf(file: string, code: string, tracer: Tracer, seen = new Set([file])): void {
  for (const [, specifier] of code.matchAll(RELATIVE_IMPORT)) {
    const imported = path.resolve(path.dirname(file), specifier!);
    const text = !seen.has(imported) && tracer.takes(imported) && readSource(imported);
    seen.add(imported);
    if (!text) continue;
    tracer.reportMissed(
      imported,
      'an ES module that was loaded by require() imports it. Use import(), or Node 22.22.3, 24.11.1 or later.',
    );
    reportImportsOf(imported, text, tracer, seen);
  }
}
