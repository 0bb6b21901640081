// The steps that one file goes through.
import path from 'node:path';
import type { BabelFile, NodePath } from '@babel/core';
import type { Node, Program, Statement } from '@babel/types';
import { rootPlace, t, type Place } from './source/ast.js';
import { Diagnostics } from './source/diagnostics.js';
import { wrapElements } from './rewrite/elements.js';
import { liftHeader } from './rewrite/header.js';
import { Helpers } from './rewrite/runtime-imports.js';
import { Imports } from './source/imports.js';
import { instrument } from './rewrite/functions.js';
import { linkageOf } from './rewrite/linkage.js';
import type { DecoratorUse } from './find/attachments.js';
import { importSources, nearestManifest } from './source/packages.js';
import { instrumentLabelled, labelTargets } from './rewrite/react-compiler.js';
import { Scopes } from './source/scopes.js';
import { Source, type Range } from './source/source-text.js';
import { strip } from './strip/calls.js';
import { findTargets, type FunctionTarget } from './find/targets.js';
import type { Unit } from './source/compilation.js';
import { dropUnusedImports } from './strip/unused-imports.js';

export interface Outcome {
  isTraced: boolean;
  /** Work that waits until other plugins have entered the program and Babel reaches `cue`. */
  deferred?: { cue: Statement; finish(cue: NodePath): void };
}

export function transform(
  file: BabelFile,
  name: string,
  settings: Pick<Unit, 'enabled' | 'auto'>,
): Outcome {
  const program = file.ast.program;
  const { filename } = file.opts;
  const scopes = new Scopes();
  const unit: Unit = {
    ...settings,
    program: rootPlace(program),
    source: new Source(name, file.code, (file.ast.comments ?? []) as Range[]),
    scopes,
    imports: new Imports(program, scopes),
    importSources: importSources(program),
    manifest: () => (filename ? nearestManifest(path.dirname(filename)) : undefined),
    hasWorkletsPlugin: hasPlugin(file, 'worklets', 'reanimated'),
    diagnostics: new Diagnostics(),
  };
  const targets = findTargets(unit);
  const { functions, elements, decorators, hasMockFactory } = targets;
  unit.diagnostics.emit(file, unit.source);

  const isTraced = functions.length + elements.length > 0;
  const dropsImports = unit.imports.all.length > 0 && (!unit.enabled || decorators.length > 0);
  if (!isTraced && !dropsImports) return { isTraced };
  // Tells the loader and the Vite plugin that the printed code is worth passing on.
  Object.assign(file.metadata, { tracemark: true });

  const helpers = new Helpers(file.code, hasMockFactory);
  const linkage = linkageOf(file, unit);
  const prelude = () => helpers.prelude(linkage);
  const restoreHeader = liftHeader(program, unit.source);
  if (linkage === 'import') program.sourceType = 'module';
  wrapElements(targets, helpers, unit);
  for (const decorator of decorators) removeDecorator(decorator);
  if (dropsImports && !unit.enabled) strip(unit, helpers);

  if (functions.length && hasPlugin(file, 'react-forget')) {
    labelTargets(functions, helpers);
    if (dropsImports) dropUnusedImports(unit);
    const cue = t.emptyStatement();
    program.body.unshift(cue);
    restoreHeader();
    file.scope.crawl();
    const finish = (cuePath: NodePath) => {
      instrumentLabelled(program, functions, helpers, unit);
      cuePath.replaceWithMultiple(prelude());
      file.scope.crawl();
    };
    return { isTraced, deferred: { cue, finish } };
  }

  const changed =
    dropsImports || elements.length ? [file.path] : outermostPaths(file.path, functions);
  for (const { place, site } of functions) instrument(place.node, site, helpers, unit);
  if (dropsImports) dropUnusedImports(unit);
  program.body.unshift(...prelude());
  restoreHeader();
  // Later plugins rely on Babel's scopes, and declarations have moved into `try` blocks.
  for (const { scope } of changed) scope.crawl();
  return { isTraced };
}

function hasPlugin({ opts }: BabelFile, ...keys: string[]): boolean {
  return (opts.plugins ?? []).some((plugin) => keys.includes((plugin as { key: string }).key));
}

function removeDecorator({ owner, node }: DecoratorUse): void {
  const others = owner.decorators?.filter((other) => other !== node);
  // Babel's decorator transform takes even an empty list as work to do.
  owner.decorators = others?.length ? others : null;
}

function outermostPaths(program: NodePath<Program>, targets: FunctionTarget[]): NodePath[] {
  const traced = new Set<Node>(targets.map(({ place }) => place.node));
  const isInside = (place: Place | undefined): boolean =>
    !!place && (traced.has(place.node) || isInside(place.parent));
  // Babel makes the paths of a whole list to give one of them, so each list is asked for once.
  const lists = new Map<unknown, NodePath[]>();
  const pathOf = ({ parent, key, index }: Place): NodePath => {
    if (!parent) return program;
    if (index < 0) return pathOf(parent).get(key) as NodePath;
    const list: unknown = Reflect.get(parent.node, key);
    if (!lists.has(list)) lists.set(list, pathOf(parent).get(key) as NodePath[]);
    return lists.get(list)![index]!;
  };
  return targets.filter(({ place }) => !isInside(place.parent)).map(({ place }) => pathOf(place));
}
