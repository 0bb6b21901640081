// The steps that one file goes through.
import type { BabelFile, NodePath } from '@babel/core';
import type { Node, Program, Statement } from '@babel/types';
import { rootPlace, t, type Place } from './ast.js';
import { Diagnostics } from './diagnostics.js';
import { wrapElements } from './elements.js';
import { Helpers } from './helpers.js';
import { Imports } from './imports.js';
import { instrument } from './instrument.js';
import { linkageOf } from './linkage.js';
import type { DecoratorUse } from './marks.js';
import { hasReactCompiler, instrumentLabelled, labelTargets } from './react-compiler.js';
import { Scopes } from './scopes.js';
import { Source, type Range } from './source.js';
import { strip } from './strip.js';
import { findTargets, type FunctionTarget } from './targets.js';
import type { Unit } from './unit.js';
import { dropUnusedImports } from './unused-imports.js';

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
  const scopes = new Scopes();
  const unit: Unit = {
    ...settings,
    program: rootPlace(program),
    source: new Source(name, file.code, (file.ast.comments ?? []) as Range[]),
    scopes,
    imports: new Imports(program, scopes),
    diagnostics: new Diagnostics(),
  };
  const { functions, elements, decorators, hasMockFactory } = findTargets(unit);
  unit.diagnostics.throwIfAny(file, unit.source);

  const isTraced = functions.length + elements.length > 0;
  const dropsImports = unit.imports.all.length > 0 && (!unit.enabled || decorators.length > 0);
  if (!isTraced && !dropsImports) return { isTraced };
  // Tells the loader and the Vite plugin that the printed code is worth passing on.
  Object.assign(file.metadata, { tracemark: true });

  const helpers = new Helpers(file.code, hasMockFactory);
  const linkage = linkageOf(file, unit);
  const prelude = () => helpers.prelude(linkage);
  if (linkage === 'import') program.sourceType = 'module';
  wrapElements(elements, helpers, unit);
  for (const decorator of decorators) removeDecorator(decorator);
  if (dropsImports && !unit.enabled) strip(unit, helpers);

  if (functions.length && hasReactCompiler(file)) {
    labelTargets(functions, helpers);
    if (dropsImports) dropUnusedImports(unit);
    const cue = t.emptyStatement();
    program.body.unshift(cue);
    file.scope.crawl();
    const finish = (cuePath: NodePath) => {
      instrumentLabelled(program, functions, helpers, unit.source);
      cuePath.replaceWithMultiple(prelude());
      file.scope.crawl();
    };
    return { isTraced, deferred: { cue, finish } };
  }

  const changed =
    dropsImports || elements.length ? [file.path] : outermostPaths(file.path, functions);
  for (const { place, site } of functions) instrument(place.node, site, helpers, unit.source);
  if (dropsImports) dropUnusedImports(unit);
  program.body.unshift(...prelude());
  // Later plugins rely on Babel's scopes, and declarations have moved into `try` blocks.
  for (const path of changed) path.scope.crawl();
  return { isTraced };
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
