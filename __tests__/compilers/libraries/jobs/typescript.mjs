import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

// `import` would call each export's getter or not, by how the compiler happened to print the file.
const ts = createRequire(import.meta.url)('typescript');

export default function job(sample) {
  const compilerOptions = { target: 'es2017', module: 'commonjs', sourceMap: true };
  const emitted = ts.transpileModule(readFileSync(sample, 'utf8'), { compilerOptions });
  const program = ts.createProgram([sample], {
    allowJs: true,
    checkJs: true,
    noEmit: true,
    types: [],
    lib: ['lib.es5.d.ts'],
  });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(sample));
  return [
    emitted.outputText,
    emitted.sourceMapText,
    problems.map(({ code, start }) => [code, start]),
  ];
}
