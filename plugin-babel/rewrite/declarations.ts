// At the top of a function, `function g() {}` is like a `var`. Inside the `try` block it is like a
// `let`, which matters only where the function declares that name in some other way too.
import type {
  BlockStatement,
  FunctionDeclaration,
  Function as FunctionNode,
  Statement,
} from '@babel/types';
import { t, walkOwnCode } from '../source/ast.js';
import { boundNames, varNames } from '../source/scopes.js';

/** Turns each such declaration into `var g = function () {}`, first in the block. */
export function keepFunctionScope(fn: FunctionNode, block: BlockStatement): void {
  if (!block.body.some(declaredFunction)) return;
  const seen = new Set(['arguments', ...fn.params.flatMap(boundNames), ...varNames(block)]);
  const contested = new Set<string>();
  let hasEval = false;
  walkOwnCode(block, {
    enter({ node }) {
      if (node.type === 'FunctionDeclaration')
        (seen.has(node.id!.name) ? contested : seen).add(node.id!.name);
      hasEval ||= node.type === 'CallExpression' && t.isIdentifier(node.callee, { name: 'eval' });
    },
  });

  const hoisted: Statement[] = [];
  const rest = block.body.filter((statement) => {
    const declaration = declaredFunction(statement);
    const mustMove =
      declaration && (hasEval || declaration !== statement || contested.has(declaration.id!.name));
    if (mustMove) hoisted.push(asVariable(declaration));
    return !mustMove;
  });
  block.body = [...hoisted, ...rest];
}

function declaredFunction(statement: Statement): FunctionDeclaration | undefined {
  if (statement.type === 'LabeledStatement') return declaredFunction(statement.body);
  return statement.type === 'FunctionDeclaration' ? statement : undefined;
}

/** Keeps the node, which may itself be a target. It takes its name from the variable. */
function asVariable(declaration: FunctionDeclaration): Statement {
  const id = declaration.id!;
  const expression = Object.assign(declaration as object, { type: 'FunctionExpression', id: null });
  return t.variableDeclaration('var', [
    t.variableDeclarator(id, expression as ReturnType<typeof t.functionExpression>),
  ]);
}
