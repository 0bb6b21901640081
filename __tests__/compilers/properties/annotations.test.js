const fc = require('fast-check');
const internal = require('tracemark/internal');
const { COMPILERS, evaluate } = require('../../support/compilers');
const { errorLines } = require('../../support/fixtures');
const settings = require('./settings');

const oneOf = (text) => fc.constantFrom(...text.split(' '));
const gap = fc.constantFrom(
  ' ',
  ' ',
  ' ',
  '',
  '  ',
  '\t',
  '\u00a0',
  '\u200b',
  '\u3000',
  '\u0085',
  '\ufeff',
  ', ',
);
const quote = oneOf('" " \' ` “ ” ‘ ’ „');
const word = fc.oneof(
  oneOf(
    'load cart keep Await user user.id user.roles[0] user?.a.1 this.x globalThis.y usr default #p ${user.id} ${ ${} } ${user',
  ),
  oneOf(
    'true FALSE 0 1 0.5 .5 5. 5ms 1e3 -1 10% primary Secondary-Light secondry error __proto__ café 購入 🛒 İ ß',
  ),
  oneOf('( ) ); , : = \\ \\" * @trace \u001b[2J \u202e'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const words = fc.array(fc.tuple(word, gap), { maxLength: 3 }).map((pairs) => pairs.flat().join(''));
const value = fc.oneof(
  word,
  words,
  fc.tuple(quote, words, quote).map((parts) => parts.join('')),
);
const wellFormed = oneOf(
  'track=Data group="A" color=tertiary min=2 sample=0.25 await=true keep=true props=user.id,this',
);
const key = oneOf(
  'name track group color tooltip props min sample await keep Color colr TRACK x-y',
);
const option = fc.oneof(
  wellFormed,
  fc.tuple(key, fc.constantFrom('=', '=', ' = '), value).map((parts) => parts.join('')),
);

const tag = fc
  .tuple(
    oneOf('@trace @trace @trace @TRACE @trace: @trace( @trace-file @trace-ignore @trace-id'),
    gap,
    fc.oneof(fc.constant(''), value),
    fc.array(fc.tuple(gap, option), { maxLength: 3 }),
    fc.constantFrom('', '', ')'),
  )
  .map((parts) =>
    parts
      .flat(2)
      .join('')
      .replace(/[\n\r\u2028\u2029]|\*\//g, ' '),
  );

const comment = fc.oneof(
  tag.map((text) => `// ${text}`),
  tag.map((text) => `/** 🛒\r\n * ${text} */`),
);

/** The site's record and what its paths read, or the error lines. */
function outcome(compile, source) {
  let code;
  try {
    ({ code } = compile(source, { filename: 'input.cjs' }));
  } catch (error) {
    const errors = errorLines(error.message);
    if (!errors.length) throw error;
    return { errors };
  }
  const seen = {};
  const spy = {
    ...internal,
    site: (record) => (seen.record = record),
    fixedSite: (record) => (seen.record = record),
    enter() {},
    describe: (_, ...readers) => (seen.values = readers.map((read) => read() ?? null)),
  };
  evaluate(code, { require: () => spy }).call({ x: 'x' }, { id: 7, roles: ['admin'] });
  return seen;
}

test('both compilers read any annotation into the same options or the same errors', () => {
  const counts = { errors: 0, record: 0 };
  const property = fc.property(comment, (text) => {
    const source = `${text}\nfunction f(user) {}\nmodule.exports = f;`;
    const fromBabel = outcome(COMPILERS.Babel, source);
    expect(outcome(COMPILERS.SWC, source)).toEqual(fromBabel);
    for (const kind in counts) if (kind in fromBabel) counts[kind]++;
  });
  const { numRuns, ...rest } = settings(600);
  fc.assert(property, { numRuns, ...rest });
  expect(Math.min(counts.errors, counts.record)).toBeGreaterThan(numRuns / 10);
});
