// Compiles TypeScript for a project that has no runner of its own.
import { pathToFileURL } from 'node:url';
import * as babel from '@babel/core';
import decorators from '@babel/plugin-proposal-decorators';
import classProperties from '@babel/plugin-transform-class-properties';
import resources from '@babel/plugin-transform-explicit-resource-management';
import commonJs from '@babel/plugin-transform-modules-commonjs';
import jsx from '@babel/plugin-transform-react-jsx';
import typescript from '@babel/plugin-transform-typescript';
import type { TsConfigJson } from 'get-tsconfig';
import { anySyntax } from '../../syntax.js';
import { keepLines, withInlineMap } from './keep-lines.js';
import { isValueLink } from './type-imports.js';

export type Format = 'module' | 'commonjs';

export interface Stripped {
  code: string;
  format: Format;
  /** Node's own type stripping would give the same program. */
  isErasable: boolean;
}

/** Without a `format`, the file's syntax decides, as in Node. */
export function stripTypes(
  file: string,
  source: string,
  given: Format | undefined,
  config: TsConfigJson.CompilerOptions,
): Stripped {
  const settings = {
    filename: file,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    sourceType: 'unambiguous',
    parserOpts: { sourceFilename: file },
    generatorOpts: { importAttributesKeyword: 'with' },
    compact: false,
  } as babel.TransformOptions;
  const ast = babel.parseSync(source, { ...settings, plugins: [anySyntax] })!;
  const { kinds, isModule } = survey(ast.program);
  if (kinds.has('parameter decorator') || (kinds.has('Decorator') && config.emitDecoratorMetadata))
    throw new SyntaxError(
      `${file}: tracemark cannot compile parameter decorators or emitDecoratorMetadata. Install a runner that can: npm install --save-dev ts-node typescript`,
    );
  const format = given ?? (isModule ? 'module' : 'commonjs');
  const lowersModule = format === 'commonjs' && (isModule || kinds.has('TSExportAssignment'));
  const namesBefore = countImported(ast.program);
  let namesAfter = 0;

  const isLegacy = kinds.has('Decorator') && config.experimentalDecorators;
  const { code, map } = babel.transformFromAstSync(ast, source, {
    ...settings,
    cloneInputAst: false,
    sourceMaps: true,
    plugins: [
      keepLines,
      [
        typescript,
        {
          allowDeclareFields: !isLegacy && config.useDefineForClassFields !== false,
          onlyRemoveTypeImports: config.verbatimModuleSyntax,
        },
      ],
      kinds.has('Decorator') && [decorators, { version: isLegacy ? 'legacy' : '2023-11' }],
      isLegacy && [classProperties, { loose: true }],
      kinds.has('using') && resources,
      file.endsWith('x') && [jsx, { runtime: 'automatic', importSource: config.jsxImportSource }],
      format === 'commonjs' && [commonJs, { strictMode: isModule }],
      { visitor: {}, post: () => void (namesAfter = countImported(ast.program)) },
    ].filter(Boolean) as babel.PluginItem[],
  })!;
  const isErasable =
    !lowersModule &&
    !file.endsWith('x') &&
    namesAfter === namesBefore &&
    !NOT_ERASABLE.some((kind) => kinds.has(kind));
  const sources = [pathToFileURL(file).href];
  // Babel marks a file whose imports were all types as a module.
  const body = format === 'commonjs' ? code!.replace(/export \{\};$/, '') : code!;
  return { code: withInlineMap(body, { ...map, sources }), format, isErasable };
}

const NOT_ERASABLE = [
  'ClassAccessorProperty',
  'Decorator',
  'TSEnumDeclaration',
  'TSExportAssignment',
  'TSImportEqualsDeclaration',
  'TSModuleDeclaration',
  'TSParameterProperty',
  'TSTypeAssertion',
  'using',
];

function survey(program: babel.types.Program): { kinds: Set<string>; isModule: boolean } {
  const kinds = new Set<string>();
  babel.types.traverseFast(program, (node) => {
    const isUsing = node.type === 'VariableDeclaration' && node.kind.endsWith('using');
    const parameters = babel.types.isFunction(node) ? node.params : [];
    if (parameters.some((one) => 'decorators' in one && one.decorators?.length))
      kinds.add('parameter decorator');
    kinds.add(isUsing ? 'using' : node.type);
  });
  const hasOnlyTypeLinks = program.body.some(
    (node) => /^(Import|Export|TSImport|TSExport)/.test(node.type) && !isValueLink(node),
  );
  const isModule =
    program.body.some(isValueLink) || (program.sourceType === 'module' && !hasOnlyTypeLinks);
  return { kinds, isModule };
}

/** Node keeps an imported name that is only a type, and then fails to find it. */
function countImported({ body }: babel.types.Program): number {
  return body
    .flatMap((node) =>
      node.type === 'ImportDeclaration' && node.importKind !== 'type' ? node.specifiers : [],
    )
    .filter((name) => Reflect.get(name, 'importKind') !== 'type').length;
}
