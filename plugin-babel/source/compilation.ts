import path from 'node:path';
import type { BabelFile } from '@babel/core';
import type { Program } from '@babel/types';
import type { PluginOptions } from '../options.js';
import { rootPlace, type Place } from './ast.js';
import { Diagnostics } from './diagnostics.js';
import { Imports } from './imports.js';
import { importSources, nearestManifest, type Manifest } from './packages.js';
import { Scopes } from './scopes.js';
import { Source, type Range } from './source-text.js';

/** The plugin's options, with their defaults filled in. */
export type Settings = Required<Pick<PluginOptions, 'enabled' | 'auto' | 'throttle' | 'defaults'>>;

/** The file being compiled, and what every step needs to know about it. */
export interface Compilation extends Settings {
  program: Place<Program>;
  source: Source;
  scopes: Scopes;
  imports: Imports;
  /** The module that each imported name comes from, tracemark or not. */
  importSources: Map<string, string>;
  manifest(): Manifest | undefined;
  /** The names of the Babel plugins in this pass. */
  otherPlugins: string[];
  diagnostics: Diagnostics;
}

export function createCompilation(file: BabelFile, name: string, settings: Settings): Compilation {
  const { program, comments } = file.ast;
  const { filename, plugins } = file.opts;
  const scopes = new Scopes();
  return {
    program: rootPlace(program),
    source: new Source(name, file.code, (comments ?? []) as Range[]),
    scopes,
    imports: new Imports(program, scopes),
    importSources: importSources(program),
    manifest: () => (filename ? nearestManifest(path.dirname(filename)) : undefined),
    otherPlugins: (plugins ?? []).map((plugin) => (plugin as { key: string }).key),
    diagnostics: new Diagnostics(),
    // Last, as V8 is slow to add fields to a copy.
    ...settings,
  };
}
