// Rewrites a function's body in place, so that the function itself stays what it was:
//
//   var _tmSpan = _tmEnter(_tmSite0 || (_tmSite0 = _tmFixedSite({ … })));
//   try { …body } catch (_tmError) { _tmFail(_tmSpan, _tmError); throw _tmError; }
//   finally { _tmExit(_tmSpan); }
import type { BlockStatement, Expression, Function as FunctionNode, Statement } from '@babel/types';
import type { Site, Targets } from '../find/targets.js';
import { isFunction, t, unwrap, walkOwnCode } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { keepFunctionScope } from './declarations.js';
import { guard } from './guard.js';
import { hookSignature } from './hooks.js';
import { siteHelper } from './reserved-names.js';
import type { RuntimeImports } from './runtime-imports.js';
import { readers, siteRecord } from './site-literals.js';
import { instrumentSuspensions } from './suspensions.js';
import { countError, countOrBegin, keepResult, leaveIfTimed } from './throttling.js';

export function instrumentFunctions(
  { functions }: Targets,
  runtime: RuntimeImports,
  compilation: Compilation,
): void {
  for (const { place, site } of functions) instrument(place.node, site, runtime, compilation);
}

/** `isDescribed`: the body already holds the call that reads the site's paths. */
export function instrument(
  fn: FunctionNode,
  site: Site | undefined,
  runtime: RuntimeImports,
  compilation: Compilation,
  isDescribed = false,
): void {
  const body = ensureBlock(fn);
  const signature = hookSignature(body, compilation);
  const inner = t.blockStatement(body.body);
  keepFunctionScope(fn, inner);
  if (fn.async || fn.generator) instrumentSuspensions(fn, inner, runtime);

  // Only a span can tie the parts of an async function or a generator together.
  const skipsCalls = !!site?.throttled && !fn.async && !fn.generator;
  const begin = enter(site, skipsCalls, runtime, compilation);
  const note = (value?: Expression) =>
    skipsCalls
      ? keepResult(value, !!site.await, runtime)
      : runtime.onSpan('returned', ...(value ? [value] : []));
  const watchesResult = hasResult(fn) && noteReturns(inner, note);
  const variables = [t.variableDeclarator(runtime.name('span'), begin)];
  if (skipsCalls && watchesResult) variables.push(t.variableDeclarator(runtime.name('result')));
  const fail = skipsCalls ? countError(runtime) : runtime.onSpan('fail', runtime.name('error'));
  const end = skipsCalls ? leaveIfTimed(watchesResult, runtime) : exit(fn, watchesResult, runtime);
  const reads = site && !isDescribed ? readers(site) : [];
  body.body = [
    t.variableDeclaration('var', variables),
    ...(reads.length ? [t.expressionStatement(runtime.onSpan('describe', ...reads))] : []),
    guard(inner, end, runtime, fail),
    ...signature,
  ];
}

export function ensureBlock(fn: FunctionNode): BlockStatement {
  if (fn.body.type === 'BlockStatement') return fn.body;
  // With the expression's position, coverage tools count the same statement as before.
  const statement = Object.assign(t.returnStatement(fn.body), { loc: fn.body.loc });
  const block = Object.assign(t.blockStatement([statement]), { loc: fn.body.loc });
  Object.assign(fn, { body: block, expression: false });
  return block;
}

function enter(
  site: Site | undefined,
  skipsCalls: boolean,
  runtime: RuntimeImports,
  compilation: Compilation,
): Expression {
  if (!site) return runtime.call('adopt');
  const record = siteRecord(site, compilation.source.file);
  if (skipsCalls) return countOrBegin(record, runtime);
  const helper = site.throttled ? 'thinnedSite' : site.auto ? 'autoSite' : siteHelper(site);
  return runtime.call('enter', runtime.lazySite(record, helper));
}

/** Whether the function can hand its caller a promise. */
function hasResult(fn: FunctionNode): boolean {
  return !fn.generator && !('kind' in fn && (fn.kind === 'constructor' || fn.kind === 'set'));
}

/** False, with nothing changed, where the function returns nothing that could be a promise. */
function noteReturns(block: BlockStatement, note: (value?: Expression) => Expression): boolean {
  const returns: Extract<Statement, { type: 'ReturnStatement' }>[] = [];
  walkOwnCode(block, {
    enter({ node }) {
      if (node.type === 'ReturnStatement') returns.push(node);
      return !t.isExpression(node);
    },
  });
  if (!returns.some(({ argument }) => argument && !isFunction(unwrap(argument)))) return false;
  // A `finally` can cancel a `return`, so every other way out forgets the value too.
  for (const node of returns) node.argument = note(node.argument ?? undefined);
  const last = block.body.at(-1)!.type;
  if (last !== 'ReturnStatement' && last !== 'ThrowStatement')
    block.body.push(t.expressionStatement(note()));
  return true;
}

function exit(fn: FunctionNode, watchesResult: boolean, runtime: RuntimeImports): Statement {
  if (!watchesResult) return t.expressionStatement(runtime.onSpan('exit'));
  if (!fn.async) return t.expressionStatement(runtime.onSpan('exitPlain'));
  const standIn = t.memberExpression(runtime.name('span'), t.identifier('value'));
  return t.ifStatement(runtime.onSpan('exitAsync'), t.returnStatement(standIn));
}
