const { parseSync, traverse } = require('@babel/core');

const RUNS =
  /^(Block|If|Switch|Try|Return|Throw|Labeled|Expression|For|ForIn|ForOf|While|DoWhile)Statement$/;

/** The code with `@trace-statement` before every statement that runs, and how many those are. */
function tagStatements(code) {
  const starts = [];
  traverse(parseSync(code, { configFile: false, sourceType: 'unambiguous' }), {
    noScope: true,
    Statement({ node, parent, key, inList }) {
      const isBody =
        parent.type === 'IfStatement' ||
        (key === 'body' && /^(For|While|DoWhile)/.test(parent.type));
      const runs =
        RUNS.test(node.type) || (node.declaration ?? node).declarations?.some(({ init }) => init);
      if (runs && (inList || isBody)) starts.push(node.start);
    },
  });
  const parts = [0, ...starts.sort((a, b) => a - b)].map((start, n) =>
    code.slice(start, starts[n]),
  );
  return { code: parts.join('/* @trace-statement */ '), count: starts.length };
}

module.exports = { tagStatements };
