// Fast Refresh remounts a component when its list of hooks changes, but SWC and Oxc do not look for
// hooks inside a `try` block. So each call is listed again after it, in code that never runs.
import type { BlockStatement, CallExpression, Expression, Node, Statement } from '@babel/types';
import { dottedName, lastName, t, walkOwnCode } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { isMacroSource, rootName } from '../source/packages.js';
import type { Source } from '../source/source-text.js';

export function hookSignature(
  body: BlockStatement,
  { source, importSources }: Compilation,
): Statement[] {
  const statements: Statement[] = [];
  walkOwnCode(body, {
    // A traced statement inside has listed its own.
    enter: ({ node }) =>
      !(node.type === 'IfStatement' && t.isBooleanLiteral(node.test, { value: false })),
    exit({ node, parent }) {
      if (node.type !== 'CallExpression' || !/^use[A-Z]/.test(lastName(node.callee) ?? '')) return;
      if (!/^(?!this\.)[^.]+(\.[^.]+)?$/.test(dottedName(node.callee) ?? '')) return;
      // A macro such as Lingui's `useLingui` refuses any call but the one that it documents.
      if (isMacroSource(importSources.get(rootName(node.callee) ?? ''))) return;
      const callee = t.cloneNode(node.callee as Expression, true, true);
      const call = t.callExpression(
        t.removeComments(callee),
        stateArguments(node, parent!.node, source),
      );
      statements.push(t.ifStatement(t.booleanLiteral(false), t.expressionStatement(call)));
    },
  });
  return statements;
}

/** Editing a state's variables or its first value resets it, so their text is part of the list. */
function stateArguments(call: CallExpression, parent: Node, source: Source): Expression[] {
  const index = ['useState', 'useReducer'].indexOf(lastName(call.callee)!);
  if (index < 0) return [];
  const variables = parent.type === 'VariableDeclarator' ? source.slice(parent.id) : '';
  const text = t.stringLiteral(`${variables} = ${source.slice(call.arguments[index] ?? {})}`);
  return index ? [t.nullLiteral(), text] : [text];
}
