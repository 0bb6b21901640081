// React Compiler skips a component that holds `try`/`finally`, and rebuilds the nodes of one that it
// compiles. So beside it, targets are first labelled in ways that it keeps, and rewritten after it.
import type { NodePath } from '@babel/core';
import type { Function as FunctionNode, Node, Program, Statement } from '@babel/types';
import type { FunctionTarget, Targets } from '../find/targets.js';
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
import type { Compilation } from '../source/compilation.js';
import { ensureBlock, instrument } from './functions.js';
import { instrumentLabelledStatements } from './react-compiler-statements.js';
import type { RuntimeImports } from './runtime-imports.js';
import { readers } from './site-literals.js';

const LABEL = 'tracemark target ';

/** Work that waits until other plugins have entered the program and Babel reaches `cue`. */
export interface Deferred {
  cue: Statement;
  finish(cue: NodePath): void;
}

export function waitsForReactCompiler(
  { functions, statements }: Targets,
  { otherPlugins }: Compilation,
): boolean {
  return functions.length + statements.length > 0 && otherPlugins.includes('react-forget');
}

export function deferPastReactCompiler(
  targets: Targets,
  runtime: RuntimeImports,
  compilation: Compilation,
): Deferred {
  return {
    cue: t.emptyStatement(),
    finish(cue) {
      const { scope } = cue;
      instrumentLabelledStatements(targets.statements, runtime, compilation);
      instrumentLabelled(compilation.program.node, targets.functions, runtime, compilation);
      cue.replaceWithMultiple(runtime.prelude());
      scope.crawl();
    },
  };
}

export function labelTargets({ functions }: Targets, runtime: RuntimeImports): void {
  functions.forEach(({ place, site }, index) => {
    const fn = willBeInlined(place) ? nestBody(place.node, runtime) : place.node;
    const body = ensureBlock(fn);
    body.directives.push(t.directive(t.directiveLiteral(LABEL + index)));
    // The compiler renames and moves variables, so it has to see the code that reads them.
    const reads = site ? readers(site) : [];
    if (reads.length)
      body.body.unshift(t.expressionStatement(t.callExpression(runtime.name('read'), reads)));
  });
}

function instrumentLabelled(
  program: Program,
  targets: FunctionTarget[],
  runtime: RuntimeImports,
  compilation: Compilation,
): void {
  const isCallOf = (node: Node, name: string) =>
    t.isCallExpression(node) && t.isIdentifier(node.callee, { name: runtime.name(name).name });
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
              callee: runtime.use('describe'),
              arguments: [runtime.name('span'), ...inner.arguments],
            });
          }
        },
      });
      instrument(
        node,
        targets[Number(label.value.value.slice(LABEL.length))]!.site,
        runtime,
        compilation,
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
function nestBody(fn: FunctionNode, runtime: RuntimeImports): FunctionNode {
  const body = ensureBlock(fn);
  const closure = t.arrowFunctionExpression([], t.blockStatement(body.body));
  body.body = [t.returnStatement(t.callExpression(runtime.name('call'), [closure]))];
  return closure;
}
