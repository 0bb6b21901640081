// Times a statement as a function's body is timed, inside a `try`. A declaration has to stay in its
// own scope, so only its value is worked out in there:
//
//   var _tmSpan_1 = _tmEnter(…), _tmValue_1;
//   try { _tmValue_1 = load(); } catch (_tmError) { … } finally { _tmExit(_tmSpan_1); }
//   const rows = _tmValue_1;
import type { Expression, Node, Statement } from '@babel/types';
import type { StatementTarget, Targets } from '../find/targets.js';
import { isFunction, replace, t, type Place } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { guard } from './guard.js';
import { hookSignature } from './hooks.js';
import { siteHelper } from './reserved-names.js';
import type { RuntimeImports } from './runtime-imports.js';
import { readers, siteRecord } from './site-literals.js';
import { splitIntoSteps } from './statement-steps.js';
import { hasAwait, instrumentSuspensions, type Kind } from './suspensions.js';

/** Targets come innermost first, which is the order in which their spans must suspend. */
export function instrumentStatements(
  { statements }: Targets,
  runtime: RuntimeImports,
  compilation: Compilation,
): void {
  replaceStatements(statements, (target) =>
    timeStatements(
      [target.place.node],
      target,
      readers(target.site),
      target.place,
      runtime,
      compilation,
    ),
  );
}

export function replaceStatements(
  targets: StatementTarget[],
  change: (target: StatementTarget) => Statement[],
): void {
  const changed = new Map<Node, Statement[]>();
  // Each list is rebuilt once, when all of its targets are done.
  const lastInList = new Map(targets.map(({ place }) => [place.parent, place]));
  for (const target of targets) {
    const { place } = target;
    const { leadingComments } = place.node;
    const statements = change(target);
    if (statements[0] !== place.node) t.removeComments(place.node);
    statements[0]!.leadingComments = leadingComments;
    if (place.index < 0) replace(place, t.blockStatement(statements));
    else changed.set(place.node, statements);
    if (place.index < 0 || lastInList.get(place.parent) !== place) continue;
    const list = Reflect.get(place.parent!.node, place.key) as Node[];
    Reflect.set(
      place.parent!.node,
      place.key,
      list.flatMap((node) => changed.get(node) ?? node),
    );
  }
}

/** One span for all of `statements`: React Compiler makes several of one. */
export function timeStatements(
  statements: Statement[],
  target: StatementTarget,
  reads: Expression[],
  place: Place,
  runtime: RuntimeImports,
  compilation: Compilation,
): Statement[] {
  const { site, number } = target;
  const signature = hookSignature(t.blockStatement(statements), compilation);
  return runtime.forStatement(number, () => {
    const steps = splitIntoSteps(statements, target, runtime);
    const found = steps.findIndex(({ endsSpan }) => endsSpan);
    const last = found < 0 ? steps.length - 1 : found;
    const kind = enclosingKind(place);
    const timed = steps.flatMap(({ work, after }, index) => {
      if (index > last) return [...work, ...after];
      const block = t.blockStatement(work);
      if (kind.generator || (kind.async && hasAwait(block)))
        instrumentSuspensions(kind, block, runtime);
      const exit = t.expressionStatement(runtime.onSpan(site.await ? 'exitPlain' : 'exit'));
      return [
        index < last ? guardUnlessDone(block.body, exit, runtime) : guard(block, exit, runtime),
        ...after,
      ];
    });
    const begin = runtime.call(
      'enter',
      runtime.lazySite(siteRecord(site, compilation.source.file), siteHelper(site)),
    );
    const scratch = [
      ...(steps.some(({ after }) => after.length) ? ['value'] : []),
      ...(last ? ['goesOn'] : []),
    ];
    return [
      t.variableDeclaration('var', [
        t.variableDeclarator(runtime.local('span'), begin),
        ...scratch.map((name) => t.variableDeclarator(runtime.local(name))),
      ]),
      ...(reads.length ? [t.expressionStatement(runtime.onSpan('describe', ...reads))] : []),
      ...timed,
      ...signature,
    ];
  });
}

/** For a step that is not the last: the span ends only if the step is left early. */
function guardUnlessDone(work: Statement[], exit: Statement, runtime: RuntimeImports): Statement {
  const goesOn = (value: boolean) => runtime.assign('goesOn', t.booleanLiteral(value));
  const ifLeft = t.ifStatement(t.unaryExpression('!', runtime.local('goesOn')), exit);
  return guard(t.blockStatement([goesOn(false), ...work, goesOn(true)]), ifLeft, runtime);
}

/** Outside all functions a statement may `await`. */
function enclosingKind({ node, parent }: Place): Kind {
  if (isFunction(node)) return node;
  return parent ? enclosingKind(parent) : { async: true };
}
