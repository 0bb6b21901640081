// Beside real libraries that read the code after us, or that have a JSX of their own.
const path = require('node:path');
const babel = require('@babel/core');
const esbuild = require('esbuild');
const ts = require('typescript');
const { modulesOf } = require('../../support/hosts');
const { createApp, succeed } = require('./hosts');

const inHost = (name) => require.resolve(name, { paths: [modulesOf('frameworks')] });
const PACKAGES = [
  '@emotion',
  '@lingui',
  '@react-navigation',
  'preact',
  'preact-render-to-string',
  'solid-js',
  'react',
  'react-dom',
  '@babel/core',
];
const REACT = [require.resolve('@babel/preset-react'), { runtime: 'automatic' }];
const PRINT_SPANS = "require('tracemark').subscribe(({ name }) => console.log('span', name));";

/** With no `options`, tracemark is left out. */
const compile = (code, options, { plugins = [], presets = [REACT], cwd } = {}) =>
  babel.transformSync(code, {
    filename: 'app.jsx',
    cwd,
    configFile: false,
    plugins: [...plugins, ...(options ? [[require('tracemark/babel'), options]] : [])],
    presets,
  }).code;

/** Bundled, so that the app and every library get one React. */
async function run(app, code, alias = {}) {
  app.write({ 'print-spans.cjs': PRINT_SPANS });
  const { warnings } = await esbuild.build({
    stdin: { contents: code, resolveDir: app.folder },
    absWorkingDir: app.folder,
    alias: { react: 'react', 'react-dom': 'react-dom', ...alias },
    bundle: true,
    platform: 'node',
    outfile: path.join(app.folder, 'out.cjs'),
    logLevel: 'silent',
  });
  expect(warnings).toEqual([]);
  return succeed(app.node(['--require', './print-spans.cjs', 'out.cjs']));
}

afterEach(() => jest.restoreAllMocks());

test("Emotion's pragma reaches tsc", async () => {
  const source = `/** @jsxImportSource @emotion/react */
    import { renderToString } from 'react-dom/server';
    // @trace
    const Title = () => <h1 css={{ color: 'red' }} />;
    console.log(renderToString(<Title />));`;
  const code = compile(
    source,
    {},
    {
      presets: [],
      plugins: [{ visitor: {}, manipulateOptions: (_, parser) => parser.plugins.push('jsx') }],
    },
  );
  const compilerOptions = { jsx: 'react-jsx', module: 'esnext' };
  const { outputText } = ts.transpileModule(code, { fileName: 'app.tsx', compilerOptions });
  expect(await run(createApp({}, PACKAGES, 'frameworks'), outputText)).toMatch(
    /^span Title\n<style.*color:red.*<h1 class="css-/,
  );
});

describe('Lingui', () => {
  const lingui = (code, options) =>
    compile(`import { Trans, useLingui } from '@lingui/react/macro';\n${code}`, options, {
      plugins: [
        [
          inHost('@lingui/babel-plugin-lingui-macro'),
          {
            linguiConfig: {
              macro: { corePackage: [], jsxPackage: ['@lingui/react/macro'] },
              runtimeConfigModule: {
                i18n: ['@lingui/core', 'i18n'],
                Trans: ['@lingui/react', 'Trans'],
                useLingui: ['@lingui/react', 'useLingui'],
              },
            },
          },
        ],
      ],
    });
  const messages = (code) => code.match(/(id|message): ".*"/g);

  test('every message keeps its id, in traced components and under traced elements', () => {
    const source = `export function Note({ user, short }) {
      const { t } = useLingui();
      if (short) return <Trans>Read <b>this</b></Trans>;
      if (user) return <Trans>Read {user && /* @trace */ <b>{user.name}</b>}</Trans>;
      return <p title={t\`Hello\`}>{/* @trace */}<Trans>Read <b>this</b> now</Trans></p>;
    }`;
    const traced = lingui(source, { auto: 'all' });
    expect(traced.match(/_tmElement\(\{/g)).toHaveLength(2);
    expect(messages(traced)).toHaveLength(8);
    expect(messages(traced)).toEqual(messages(lingui(source)));
  });

  test('an element inside a message stops the build', () => {
    expect(() => lingui('<Trans>Read {/* @trace */}<b>this</b> now</Trans>', {})).toThrow(
      /app.jsx:2:17: .*`<Trans>` reads it/,
    );
  });
});

describe('the worklets plugin', () => {
  const worklets = (code, options) =>
    compile(code, options, { plugins: [inHost('react-native-worklets/plugin')] });
  const CALLS = [
    ...[
      'useFrameCallback',
      'useAnimatedStyle',
      'useAnimatedProps',
      'createAnimatedPropAdapter',
      'useDerivedValue',
      'useAnimatedScrollHandler',
      'runOnUI',
      'executeOnUIRuntimeSync',
      'scheduleOnUI',
      'runOnUISync',
      'runOnUIAsync',
      'Animated.useAnimatedStyle',
      'Gesture.Pan().onUpdate',
      'Gesture.Tap().enabled(true).onTouchesUp',
      'FadeIn.duration(1).withCallback',
      'new LinearTransition().withCallback',
      'SharedTransition.custom',
    ].map((callee) => `${callee}(FN)`),
    ...[
      'useAnimatedReaction',
      'withDecay',
      'runOnRuntime',
      'runOnRuntimeSyncWithId',
      'scheduleOnRuntime',
      'createWorkletRuntime',
    ].map((callee) => `${callee}(0, FN)`),
    ...[
      'withTiming(1, {}, FN)',
      'withSpring(1, {}, FN)',
      'withRepeat(1, 2, true, FN)',
      'withTiming(1, { easing: FN })',
      'createWorkletRuntime({ initializer: FN })',
      'createShareable(1, 2, { hostDecorator: FN })',
      'registerCustomSerializable({ pack: FN })',
      'useHandler({ onEvent: FN })',
      'usePanGesture({ onUpdate: FN })',
      'useAnimatedScrollHandler({ onScroll: FN })',
    ],
  ];
  const texts = (code) => code.match(/^\s*code: ".*/gm);

  test('gets the same text for every worklet under `auto`', () => {
    const byName = CALLS.filter((call) => !/withCallback|custom\(/.test(call));
    const source = [
      ...CALLS.map((call) => call.replace('FN', '(e) => [e].map((it) => it)')),
      ...byName.map((call, n) => `function named${n}() {}\n${call.replace('FN', `named${n}`)}`),
      'const handlers = { onScroll() {} }; useAnimatedScrollHandler(handlers)',
      'let late; late = () => {}; runOnUI(late)',
      'export function plain() {}',
    ].join(';\n');
    const traced = worklets(source, { auto: 'all' });
    expect(texts(traced)).toHaveLength(CALLS.length + byName.length + 2);
    expect(texts(traced)).toEqual(texts(worklets(source)));
    expect(traced.match(/_tmEnter\(/g)).toHaveLength(1);
  });

  test('makes each an error if annotated, wherever its name comes from', () => {
    const source = CALLS.map((call) => call.replace('FN', '/* @trace */ () => {}')).join(';\n');
    expect(() =>
      worklets(`import { withTiming, Gesture } from './motion';\n${source}`, {}),
    ).toThrow(`found ${CALLS.length} errors`);
  });
});

test("StyleX's dynamic styles compile under `auto`", () => {
  const source = `import * as stylex from '@stylexjs/stylex';
    export const styles = stylex.create({ bar: (width) => ({ width }) });`;
  const plugins = [inHost('@stylexjs/babel-plugin')];
  expect(compile(source, { auto: 'all' }, { plugins })).toBe(
    compile(source, undefined, { plugins }),
  );
});

test('React Navigation shows a traced navigator and screen content, and a traced screen is refused', async () => {
  const source = `import { BaseNavigationContainer, createNavigatorFactory, StackRouter, useNavigationBuilder } from '@react-navigation/core';
    import { renderToString } from 'react-dom/server';
    const Stack = createNavigatorFactory((props) => {
      const { state, descriptors, NavigationContent } = useNavigationBuilder(StackRouter, props);
      return <NavigationContent>{descriptors[state.routes[0].key].render()}</NavigationContent>;
    })();
    console.log(renderToString(<BaseNavigationContainer>
      {/* @trace */}<Stack.Navigator><Stack.Screen name="home">{() => /* @trace */ <b>home</b>}</Stack.Screen></Stack.Navigator>
    </BaseNavigationContainer>));`;
  expect(await run(createApp({}, PACKAGES, 'frameworks'), compile(source, {}))).toBe(
    'span <b>\nspan <Stack.Navigator>\n<b>home</b>\n',
  );
  expect(() => compile(source.replace('<Stack.Screen', '{/* @trace */}$&'), {})).toThrow(
    "A navigator's screen cannot be traced",
  );
});

describe('outside React', () => {
  const page = (imports) => `${imports}
    // @trace
    const Page = () => <p>{/* @trace */}<b>bold</b></p>;`;
  const PREACT = [REACT[0], { runtime: 'automatic', importSource: 'preact' }];
  const PREACT_PAGE = `${page("import { render } from 'preact-render-to-string';")} console.log(render(<Page />));`;

  test.each([
    ['preact', PREACT_PAGE, () => PREACT],
    [
      'solid-js',
      `${page("import { renderToString } from 'solid-js/web';")} console.log(renderToString(Page));`,
      () => [inHost('babel-preset-solid'), { generate: 'ssr' }],
    ],
  ])(
    '%s traces the component, and the build says why not the element',
    async (library, source, preset) => {
      const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
      const app = createApp(
        { 'package.json': JSON.stringify({ dependencies: { [library]: '*' } }) },
        [library, 'preact-render-to-string'],
        'frameworks',
      );
      const code = compile(source, {}, { cwd: app.folder, presets: [preset()] });
      expect(warn.mock.calls).toEqual([
        [
          expect.stringContaining(
            `app.jsx:3:31: This element is not traced: elements need React, and this file is for ${library}.`,
          ),
        ],
      ]);
      expect(await run(app, code)).toBe('span Page\n<p><b>bold</b></p>\n');
    },
  );

  test.each([
    ['beside React', {}],
    ['in place of React', { react: 'preact/compat' }],
  ])(
    'where only a config puts Preact %s, the page renders and the console says it once',
    async (_, alias) => {
      const marked = `import { TracingMarker } from 'tracemark/react'; console.log(render(<TracingMarker name="m"><Page /></TracingMarker>));`;
      const code = compile(
        `${PREACT_PAGE} ${alias.react ? marked : 'console.log(render(<Page />));'}`,
        {},
        { presets: [PREACT] },
      );
      const output = await run(createApp({}, PACKAGES, 'frameworks'), code, alias);
      expect(output.split('\n')).toEqual([
        ...Array(2).fill(['span Page', '<p><b>bold</b></p>']).flat(),
        expect.stringMatching(
          /^tracemark: <b> \(app.jsx:3\) is not traced: elements and markers need React/,
        ),
        '',
      ]);
    },
  );
});
