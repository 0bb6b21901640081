// Rewrites a function's body in place, so that the function itself stays what it was:
//
//   var _tmSpan = _tmEnter(_tmSite0 || (_tmSite0 = _tmSite({ … })));
//   try { …body } catch (_tmError) { _tmFail(_tmSpan, _tmError); throw _tmError; }
//   finally { _tmExit(_tmSpan); }
import type { BlockStatement, Function as FunctionNode, Statement } from '@babel/types';
import { t, walkOwnCode } from '../source/ast.js';
import { keepFunctionScope } from './declarations.js';
import type { Helpers } from './runtime-imports.js';
import { hookSignature } from './hooks.js';
import { readers, siteRecord } from './site-literals.js';
import { markSuspensions } from './suspensions.js';
import type { Site } from '../find/targets.js';
import type { Unit } from '../source/compilation.js';

/** `isDescribed`: the body already holds the call that reads the site's paths. */
export function instrument(
  fn: FunctionNode,
  site: Site | undefined,
  helpers: Helpers,
  unit: Unit,
  isDescribed = false,
): void {
  const body = ensureBlock(fn);
  const signature = hookSignature(body, unit);
  const inner = t.blockStatement(body.body);
  keepFunctionScope(fn, inner);
  if (fn.async || fn.generator) markSuspensions(fn, inner, helpers);
  const watchesResult = needsResult(fn, site) && noteReturns(inner, helpers);

  const begin = site
    ? helpers.call('enter', helpers.lazySite(siteRecord(site, unit.source.file)))
    : helpers.call('adopt');
  const reads = site && !isDescribed ? readers(site) : [];
  const onError = t.blockStatement([
    t.expressionStatement(helpers.onSpan('fail', helpers.name('error'))),
    t.throwStatement(helpers.name('error')),
  ]);
  body.body = [
    t.variableDeclaration('var', [t.variableDeclarator(helpers.name('span'), begin)]),
    ...(reads.length ? [t.expressionStatement(helpers.onSpan('describe', ...reads))] : []),
    t.tryStatement(
      inner,
      t.catchClause(helpers.name('error'), onError),
      t.blockStatement([exit(fn, watchesResult, helpers)]),
    ),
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

/** Whether a promise that the function returns matters to its span. */
function needsResult(fn: FunctionNode, site: Site | undefined): boolean {
  if (fn.generator || ('kind' in fn && (fn.kind === 'constructor' || fn.kind === 'set')))
    return false;
  return !!(fn.async || site?.direct || site?.await);
}

/** False, with nothing changed, where the function never returns a value. */
function noteReturns(block: BlockStatement, helpers: Helpers): boolean {
  const returns: Extract<Statement, { type: 'ReturnStatement' }>[] = [];
  walkOwnCode(block, {
    enter({ node }) {
      if (node.type === 'ReturnStatement') returns.push(node);
      return !t.isExpression(node);
    },
  });
  if (!returns.some(({ argument }) => argument)) return false;
  // A `finally` can cancel a `return`, so every other way out forgets the value too.
  for (const node of returns)
    node.argument = helpers.onSpan('returned', ...(node.argument ? [node.argument] : []));
  const last = block.body.at(-1)!.type;
  if (last !== 'ReturnStatement' && last !== 'ThrowStatement')
    block.body.push(t.expressionStatement(helpers.onSpan('returned')));
  return true;
}

function exit(fn: FunctionNode, watchesResult: boolean, helpers: Helpers): Statement {
  if (!watchesResult) return t.expressionStatement(helpers.onSpan('exit'));
  if (!fn.async) return t.expressionStatement(helpers.onSpan('exitPlain'));
  const standIn = t.memberExpression(helpers.name('span'), t.identifier('value'));
  return t.ifStatement(helpers.onSpan('exitAsync'), t.returnStatement(standIn));
}
