// React Compiler skips a component that holds `try`/`finally`, and rebuilds the nodes of one that it
// compiles. So beside it, targets are first labelled in ways that it keeps, and rewritten after it.
import type { Function as FunctionNode, Node, Program } from '@babel/types';
import {
  isCall,
  isFunction,
  lastName,
  replace,
  rootPlace,
  t,
  unwrap,
  walk,
  walkOwnCode,
  type Place,
} from '../source/ast.js';
import type { Helpers } from './runtime-imports.js';
import { ensureBlock, instrument } from './functions.js';
import { readers } from './site-literals.js';
import type { FunctionTarget } from '../find/targets.js';
import type { Unit } from '../source/compilation.js';

const LABEL = 'tracemark target ';

export function labelTargets(targets: FunctionTarget[], helpers: Helpers): void {
  targets.forEach(({ place, site }, index) => {
    const fn = willBeInlined(place) ? nestBody(place.node, helpers) : place.node;
    const body = ensureBlock(fn);
    body.directives.push(t.directive(t.directiveLiteral(LABEL + index)));
    // The compiler renames and moves variables, so it has to see the code that reads them.
    const reads = site ? readers(site) : [];
    if (reads.length)
      body.body.unshift(t.expressionStatement(t.callExpression(helpers.name('read'), reads)));
  });
}

export function instrumentLabelled(
  program: Program,
  targets: FunctionTarget[],
  helpers: Helpers,
  unit: Unit,
): void {
  const isCallOf = (node: Node, name: string) =>
    t.isCallExpression(node) && t.isIdentifier(node.callee, { name: helpers.name(name).name });
  walk(rootPlace(program), {
    exit(place) {
      const { node } = place;
      if (isCall(node) && isCallOf(node, 'call'))
        replace(place, t.callExpression(node.arguments[0] as typeof node.callee, []));
      if (!isFunction(node) || node.body.type !== 'BlockStatement') return;
      const label = node.body.directives.find(({ value }) => value.value.startsWith(LABEL));
      if (!label) return;
      node.body.directives = node.body.directives.filter((directive) => directive !== label);
      walkOwnCode(node.body, {
        enter({ node: inner }) {
          if (isCall(inner) && isCallOf(inner, 'read')) {
            Object.assign(inner, {
              callee: helpers.use('describe'),
              arguments: [helpers.name('span'), ...inner.arguments],
            });
          }
        },
      });
      instrument(
        node,
        targets[Number(label.value.value.slice(LABEL.length))]!.site,
        helpers,
        unit,
        true,
      );
    },
  });
}

/** The compiler dissolves a `useMemo` callback, and a function that is called on the spot. */
function willBeInlined({ node, parent }: Place<FunctionNode>): boolean {
  while (parent && unwrap(parent.node) !== parent.node) parent = parent.parent;
  if (node.async || node.generator || !parent || !isCall(parent.node)) return false;
  return unwrap(parent.node.callee) === node || lastName(parent.node.callee) === 'useMemo';
}

/** Moves the body into a closure that is passed to an unknown function, which the compiler keeps. */
function nestBody(fn: FunctionNode, helpers: Helpers): FunctionNode {
  const body = ensureBlock(fn);
  const closure = t.arrowFunctionExpression([], t.blockStatement(body.body));
  body.body = [t.returnStatement(t.callExpression(helpers.name('call'), [closure]))];
  return closure;
}
