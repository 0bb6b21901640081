// Whether spliced code is the program that Babel printed, but for how it reaches the helpers.
const { parse } = require('@babel/parser');

const LAYOUT = /^(start|end|loc|extra|\w*[cC]omments)$/;
const HELPERS = /^((?:Mock)?_tm\$*)(Helpers|Keep)?$/;
const PROPOSALS = [
  'decorators',
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'explicitResourceManagement',
];

const isSpliced = (code) => /_tm\$*Helpers\(\)/.test(code);

/** What `_tm`, `_tmKeep` or `_tmHelpers()` has for a prefix. */
const prefixOf = (node) => HELPERS.exec((node?.callee ?? node)?.name)?.[1];

/** The statements that load the helpers, in either form. */
function isLink(node) {
  if (node.type === 'FunctionDeclaration') return prefixOf(node.id);
  if (node.type === 'VariableDeclaration') return prefixOf(node.declarations[0].id);
  if (node.type === 'ExpressionStatement') return prefixOf(node.expression);
  return node.type === 'ImportDeclaration' && node.source.value === 'tracemark/internal';
}

function normalise(key, node) {
  if (LAYOUT.test(key)) return undefined;
  if (Array.isArray(node))
    return node.filter((it) => !it || (it.type !== 'EmptyStatement' && !isLink(it)));
  const prefix = node?.type === 'MemberExpression' && prefixOf(node.object);
  if (prefix) {
    const { name } = node.property;
    return { type: 'Identifier', name: prefix + name[0].toUpperCase() + name.slice(1) };
  }
  // Babel indents these anew, and shortens `{ a: a }`.
  if (node?.type === 'JSXText') return node.value.replace(/\s*\n\s*/g, '\n');
  if (key === 'shorthand') return undefined;
  return node;
}

function treeOf(name, code) {
  const language = /\.[cm]?ts$/.test(name) ? ['typescript'] : ['jsx'];
  if (name.endsWith('.tsx')) language.push('typescript');
  const { program } = parse(code, {
    sourceType: 'unambiguous',
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
    errorRecovery: true,
    plugins: [...language, ...PROPOSALS],
  });
  return JSON.stringify(program, normalise, 1);
}

module.exports = { isSpliced, treeOf };
