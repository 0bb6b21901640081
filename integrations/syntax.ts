// The host's compiler decides what is valid, so this parses all that any of them takes.
import type { ParserOptions } from '@babel/core';

type Parse = (code: string, options: object) => { errors?: ParseError[] | null };
type ParseError = Error & { pos?: number; reasonCode?: string };

/** Babel ignores a name that it does not know, or no longer needs. */
const PROPOSALS = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'explicitResourceManagement',
  'sourcePhaseImports',
];

/** A Babel plugin that only parses. */
export function anySyntax({ version }: { version: string }) {
  const assertions = version.startsWith('7.')
    ? [['importAttributes', { deprecatedAssertSyntax: true }]]
    : [];
  return {
    name: 'tracemark-syntax',
    parserOverride(code: string, options: ParserOptions, parse: Parse) {
      const failures: ParseError[] = [];
      for (const { plugins, errorRecovery } of grammarsOf(options.sourceFilename ?? '')) {
        try {
          const file = parse(code, {
            ...options,
            allowReturnOutsideFunction: true,
            allowUndeclaredExports: true,
            errorRecovery,
            plugins: [...plugins, ...PROPOSALS, ...assertions],
          });
          const error = file.errors?.find(
            ({ reasonCode }) => reasonCode !== 'UnsupportedParameterDecorator',
          );
          if (!error) return file;
          failures.push(error);
        } catch (error) {
          failures.push(error as ParseError);
        }
      }
      // The grammar that got furthest is the one that the file was written in.
      throw failures.reduce((best, next) => ((next.pos ?? 0) > (best.pos ?? 0) ? next : best));
    },
  };
}

export function isParseError(error: unknown): error is { loc: { line: number; column: number } } {
  return error instanceof Error && 'reasonCode' in error && 'loc' in error;
}

/** No one grammar of Babel's takes `export @a class`, decorated parameters and `@a().b` at once. */
function grammarsOf(filename: string): { plugins: string[]; errorRecovery?: boolean }[] {
  const isTypeScript = /\.[cm]?tsx?$/.test(filename);
  // `<T>x` is a cast in a .ts file.
  const jsx = /\.[cm]?ts$/.test(filename) ? [] : ['jsx'];
  const language = isTypeScript ? ['typescript', ...jsx] : jsx;
  return [
    { plugins: [...language, 'decorators'] },
    { plugins: [...language, 'decorators'], errorRecovery: true },
    { plugins: [...language, 'decorators-legacy'] },
    ...(isTypeScript ? [] : [{ plugins: ['flow', 'jsx', 'decorators-legacy'] }]),
  ];
}
