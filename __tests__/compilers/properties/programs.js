// Generates programs. The trees know nothing of context, so that they shrink freely; `render` drops
// an `await` or a `yield` that lands where it cannot stand.
const fc = require('fast-check');

const name = fc.constantFrom('a', 'b', 'c');
const small = fc.nat(3);

const { body } = fc.letrec((tie) => {
  const depth = { depthIdentifier: 'program', maxDepth: 7, depthSize: 'max' };
  const node = (type, fields = {}) =>
    fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });
  const often = (weight, arbitrary) => ({ weight, arbitrary });
  const fn = {
    isAsync: fc.boolean(),
    isGenerator: fc.boolean(),
    isStrict: fc.nat(4).map((n) => n === 0),
    body: tie('body'),
  };
  const form = fc.constantFrom(
    'expression',
    'arrow',
    'concise',
    'method',
    'static',
    'getter',
    'constructor',
  );
  return {
    body: fc.array(
      fc
        .tuple(tie('statement'), small)
        .map(([statement, n]) => ({ ...statement, isTagged: n === 0 })),
      { minLength: 1, maxLength: 3, size: 'max' },
    ),
    expression: fc.oneof(
      depth,
      node('value', { pick: fc.nat(7) }),
      node('variable', { name }),
      node('declaredCall', { name }),
      often(2, node('await', { operand: tie('expression') })),
      often(2, node('yield', { operand: tie('expression') })),
      often(6, node('call', { ...fn, form, use: small })),
    ),
    statement: fc.oneof(
      depth,
      often(8, node('log', { value: tie('expression') })),
      often(2, node('return', { value: fc.option(tie('expression'), { freq: 5 }) })),
      node('throw'),
      node('jump', { label: small, isContinue: fc.boolean() }),
      node('var', { name, value: fc.option(tie('expression'), { freq: 2 }) }),
      often(
        2,
        node('lexical', { shape: small, first: tie('expression'), second: tie('expression') }),
      ),
      node('if', { test: tie('expression'), body: tie('body') }),
      often(2, node('declaration', { ...fn, name })),
      often(
        2,
        node('try', {
          body: tie('body'),
          handler: fc.option(tie('body'), { freq: 2 }),
          finalizer: tie('body'),
          hasFinalizer: fc.boolean(),
        }),
      ),
      node('block', { body: tie('body') }),
      often(
        2,
        node('loop', {
          isAsync: fc.boolean(),
          source: fc.option(tie('body'), { freq: 3 }),
          body: tie('body'),
        }),
      ),
    ),
  };
});

const VALUES = [
  '1',
  '"text"',
  'Promise.resolve(2)',
  'Promise.reject(fault())',
  'thenable(true)',
  'thenable(false)',
  'typeof this',
  'arguments.length',
];

/** Each call gets the token `own<caller`, which becomes its span's name. */
const TAG = '/* @trace "${me}" */';
/** A statement's span is named after the call that it runs in. */
const STATEMENT_TAG = '/* @trace-statement "in ${me}" */';

function renderFunctionBody({ isAsync, isGenerator, isStrict, body: statements }, first = '') {
  return `{ ${isStrict ? '"use strict";' : ''} ${first} ${renderBody(statements, { isAsync, isGenerator, labels: [] })} }`;
}

function renderCall(node, context) {
  const { form } = node;
  const isAsync = node.isAsync && !['getter', 'constructor'].includes(form);
  const isGenerator = node.isGenerator && ['expression', 'method', 'static'].includes(form);
  const block = (first) => renderFunctionBody({ ...node, isAsync, isGenerator }, first);
  const [modifier, star] = [isAsync ? 'async' : '', isGenerator ? '*' : ''];
  const concise = () =>
    renderExpression(node.body[0].value ?? { type: 'value', pick: 2 }, { isAsync });
  const call = {
    expression: () => `(${TAG} ${modifier} function ${star}(me) ${block()})(token(me))`,
    arrow: () => `(${TAG} ${modifier} (me) => ${block()})(token(me))`,
    concise: () => `(${TAG} ${modifier} (me) => ${concise()})(token(me))`,
    method: () => `({ ${TAG} ${modifier} ${star}run(me) ${block()} }).run(token(me))`,
    static: () => `(class { ${TAG} static ${modifier} ${star}run(me) ${block()} }).run(token(me))`,
    getter: () => `((me) => ({ ${TAG} get it() ${block()} }).it)(token(me))`,
    constructor: () =>
      `new (class extends Object { ${TAG} constructor(me) ${block('super();')} })(token(me))`,
  }[form]();
  if (!isGenerator) return call;
  const canDelegate = context.isGenerator && (context.isAsync || !isAsync);
  return canDelegate && node.use < 2 ? `(yield* ${call})` : `drive(${call}, ${node.use})`;
}

function renderExpression(node, context) {
  const operand = () => renderExpression(node.operand, context);
  switch (node.type) {
    case 'value':
      return VALUES[node.pick];
    case 'variable':
      return `(typeof ${node.name} === "function" ? ${node.name}.name + ${node.name}.length : typeof ${node.name})`;
    case 'declaredCall':
      return `(typeof ${node.name} === "function" && drive(${node.name}(token(me)), 0))`;
    case 'await':
      return context.isAsync ? `(await ${operand()})` : operand();
    case 'yield':
      return context.isGenerator ? `(yield ${operand()})` : operand();
    default:
      return renderCall(node, context);
  }
}

function renderStatement(node, context) {
  const value = () => (node.value ? renderExpression(node.value, context) : '');
  const block = (statements, inner = context) => `{ ${renderBody(statements, inner)} }`;
  const label = `label${context.labels.length}`;
  const labelled = (isLoop) =>
    block(node.body, { ...context, labels: [...context.labels, { label, isLoop }] });
  switch (node.type) {
    case 'log':
      return `log(me, ${value()});`;
    case 'return':
      return `return ${value()};`;
    case 'throw':
      return 'throw fault();';
    case 'jump': {
      const target = context.labels[node.label % context.labels.length];
      return target
        ? `${target.isLoop && node.isContinue ? 'continue' : 'break'} ${target.label};`
        : 'log(me, "no label");';
    }
    case 'var':
      return `var ${node.name}${node.value ? ` = ${value()}` : ''};`;
    case 'lexical': {
      const [first, second] = [node.first, node.second].map((it) => renderExpression(it, context));
      const [x, y] = ['x', 'y'].map((stem) => `${stem}${context.labels.length}_${context.index}`);
      const declaration = [
        `const ${x} = ${first}, ${y} = ${second};`,
        `let ${x} = ${first}, ${y};`,
        `const [${x}, ${y} = ${second}] = [${first}];`,
        `let { length: ${x}, ${y} = ${second} } = ${first};`,
      ][node.shape];
      return `${declaration} log(me, ${x}); log(me, ${y});`;
    }
    case 'if':
      return `if (${renderExpression(node.test, context)}) ${block(node.body)} else log(me, "else");`;
    case 'declaration':
      return `${TAG} ${node.isAsync ? 'async' : ''} function${node.isGenerator ? '*' : ''} ${node.name}(me) ${renderFunctionBody(node)}`;
    case 'try': {
      const handler = node.handler
        ? `catch (error) { log(me, error); ${renderBody(node.handler, context)} }`
        : '';
      return `try ${block(node.body)} ${handler} ${node.hasFinalizer || !handler ? `finally ${block(node.finalizer)}` : ''}`;
    }
    case 'block':
      return `${label}: ${labelled(false)}`;
    default: {
      const isAsync = node.isAsync && context.isAsync;
      const generator =
        node.source &&
        renderFunctionBody({ isAsync, isGenerator: true, body: node.source }, 'yield 0;');
      const source = generator
        ? `track((${TAG} ${isAsync ? 'async' : ''} function* (me) ${generator})(token(me)))`
        : '[1, thenable(true)]';
      return `${label}: for ${isAsync ? 'await' : ''} (const item of ${source}) ${labelled(true)}`;
    }
  }
}

function renderBody(statements, context) {
  const runsNothing = ({ type, value }) =>
    type === 'jump' || type === 'declaration' || (type === 'var' && !value);
  const tagOf = (statement) => (statement.isTagged && !runsNothing(statement) ? STATEMENT_TAG : '');
  return statements
    .map(
      (statement, index) =>
        `${tagOf(statement)} ${renderStatement(statement, { ...context, index })}`,
    )
    .join('\n');
}

function isValid(code) {
  try {
    return !!new Function(code);
  } catch {
    return false;
  }
}

/** A script that exports `main(me)`. Some mixes of declarations are errors; those are left out. */
const program = fc
  .record({ isAsync: fc.nat(3).map(Boolean), isStrict: fc.boolean(), body })
  .map(
    (main) =>
      `module.exports = ${TAG} ${main.isAsync ? 'async' : ''} function main(me) ${renderFunctionBody(main)};`,
  )
  .filter(isValid);

module.exports = { program };
