// What a framework throws to leave a function is no error. The values are made by Next.js itself.
const { measure } = require('tracemark');
const { useRuntime } = require('../harness');

const { spans } = useRuntime();
const next = (file) => require(`next/dist/${file}`);

function thrownBy(work) {
  try {
    work();
  } catch (thrown) {
    return thrown;
  }
  throw new Error('Nothing was thrown.');
}

function countsAsError(thrown) {
  const rethrown = thrownBy(() =>
    measure('call', () => {
      throw thrown;
    }),
  );
  expect(rethrown).toBe(thrown);
  return spans.at(-1).error;
}

const navigation = next('client/components/navigation.react-server');
const dynamic = next('server/dynamic-rendering-utils');
const withAuthInterrupts = (work) => () => {
  process.env.__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS = 'true';
  const thrown = thrownBy(work);
  delete process.env.__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS;
  return thrown;
};

test.each([
  ['redirect()', () => thrownBy(() => navigation.redirect('/'))],
  ['permanentRedirect()', () => thrownBy(() => navigation.permanentRedirect('/'))],
  ['notFound()', () => thrownBy(navigation.notFound)],
  ['forbidden()', withAuthInterrupts(navigation.forbidden)],
  ['unauthorized()', withAuthInterrupts(navigation.unauthorized)],
  [
    'dynamic usage',
    () => new (next('client/components/hooks-server-context').DynamicServerError)(''),
  ],
  ['a bail-out', () => new (next('shared/lib/lazy-dynamic/bailout-to-csr').BailoutToCSRError)('')],
  ['a client hook that is dynamic', () => new dynamic.ClientHookDynamicError('/', 'useParams()')],
  [
    'a hanging promise',
    () => dynamic.makeDynamicHangingPromise(AbortSignal.abort(), '/', '').catch((error) => error),
  ],
  [
    'an interrupted prerender',
    () => {
      const store = { controller: new AbortController(), dynamicTracking: null };
      const { abortAndThrowOnSynchronousRequestDataAccess } = next(
        'server/app-render/dynamic-rendering',
      );
      return thrownBy(() =>
        abortAndThrowOnSynchronousRequestDataAccess('/', '', new Error(), store),
      );
    },
  ],
  [
    'a stopped validation',
    () =>
      new (next(
        'server/app-render/instant-validation/instant-validation-error',
      ).InstantValidationError)(),
  ],
  // Next.js 16 no longer makes these.
  [
    'a postponed render',
    () => Object.assign(new Error(), { $$typeof: Symbol.for('react.postpone') }),
  ],
])('%s is no error, nor is what has it as a cause', async (_, make) => {
  const thrown = await make();
  const wrapped = new Error('outer', { cause: new Error('inner', { cause: thrown }) });
  expect([thrown, wrapped].map(countsAsError)).toEqual([false, false]);
});

test('anything else is an error', () => {
  const cycle = new Error('cycle');
  cycle.cause = cycle;
  const { StaticGenBailoutError } = next('client/components/static-generation-bailout');
  const others = [
    cycle,
    new StaticGenBailoutError('This fails the build.'),
    Object.assign(new Error('hashed'), { digest: '2411785123' }),
    new Error('failed', { cause: Promise.resolve() }),
    Object.defineProperty(new Error(), 'cause', { get: () => JSON.parse('{') }),
    'text',
    null,
  ];
  expect(others.map(countsAsError)).toEqual(others.map(() => true));
});
