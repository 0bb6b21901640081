import { createRequire } from 'node:module';

const ts = createRequire(import.meta.url)('typescript');
const { options } = ts.convertCompilerOptionsFromJson(
  {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: 'es2022',
    module: 'nodenext',
  },
  '.',
);

export default function check() {
  const program = ts.createProgram([process.env.PROJECT_ENTRY], options);
  return [program.getSourceFiles().length, ts.getPreEmitDiagnostics(program).length].join();
}
