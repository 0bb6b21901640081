// The steps that one file goes through.
import type { BabelFile } from '@babel/core';
import { hasSites } from './find/targets.js';
import { findTargets } from './find/walk.js';
import { prepareScopeRenewal } from './rewrite/babel-scopes.js';
import { wrapElements } from './rewrite/elements.js';
import { instrumentFunctions } from './rewrite/functions.js';
import { liftHeader } from './rewrite/header.js';
import { chooseLinkage } from './rewrite/linkage.js';
import {
  deferPastReactCompiler,
  labelTargets,
  waitsForReactCompiler,
  type Deferred,
} from './rewrite/react-compiler.js';
import { labelStatements } from './rewrite/react-compiler-statements.js';
import { RuntimeImports } from './rewrite/runtime-imports.js';
import { instrumentStatements } from './rewrite/statements.js';
import type { Compilation } from './source/compilation.js';
import { stripCalls } from './strip/calls.js';
import { removeDecorators } from './strip/decorators.js';
import { dropUnusedImports, mayDropImports } from './strip/unused-imports.js';

export interface Outcome {
  isChanged: boolean;
  isTraced: boolean;
  deferred?: Deferred;
}

export function transform(file: BabelFile, compilation: Compilation): Outcome {
  const program = compilation.program.node;
  const targets = findTargets(compilation);
  compilation.diagnostics.emit(file, compilation.source);

  const isTraced = hasSites(targets);
  const dropsImports = mayDropImports(targets, compilation);
  if (!isTraced && !dropsImports) return { isChanged: false, isTraced };

  const waits = waitsForReactCompiler(targets, compilation);
  const changesFunctionsAlone =
    !waits && !dropsImports && !targets.elements.length && !targets.statements.length;
  const renewScopes = prepareScopeRenewal(
    file.path,
    changesFunctionsAlone ? targets.functions : undefined,
  );
  const restoreHeader = liftHeader(program, compilation.source);
  const runtime = new RuntimeImports(
    file.code,
    targets.hasMockFactory,
    chooseLinkage(file, compilation),
  );

  wrapElements(targets, runtime, compilation);
  if (waits) labelStatements(targets.statements, runtime, compilation);
  else instrumentStatements(targets, runtime, compilation);
  removeDecorators(targets.decorators);
  if (dropsImports && !compilation.enabled) stripCalls(compilation, runtime);
  if (waits) labelTargets(targets, runtime);
  else instrumentFunctions(targets, runtime, compilation);
  if (dropsImports) dropUnusedImports(compilation);

  const deferred = waits ? deferPastReactCompiler(targets, runtime, compilation) : undefined;
  program.body.unshift(...(deferred ? [deferred.cue] : runtime.prelude()));
  restoreHeader();
  renewScopes();
  return { isChanged: true, isTraced, deferred };
}
