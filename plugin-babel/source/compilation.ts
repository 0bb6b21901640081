import type { Program } from '@babel/types';
import type { Place } from './ast.js';
import type { Diagnostics } from './diagnostics.js';
import type { Imports } from './imports.js';
import type { PluginOptions } from '../options.js';
import type { Manifest } from './packages.js';
import type { Scopes } from './scopes.js';
import type { Source } from './source-text.js';

/** The file being compiled, and what every step needs to know about it. */
export interface Unit {
  program: Place<Program>;
  source: Source;
  scopes: Scopes;
  imports: Imports;
  /** The module that each imported name comes from, tracemark or not. */
  importSources: Map<string, string>;
  manifest(): Manifest | undefined;
  hasWorkletsPlugin: boolean;
  diagnostics: Diagnostics;
  enabled: boolean;
  auto: NonNullable<PluginOptions['auto']>;
}
