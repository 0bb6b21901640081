// The cost of a call rests on these functions staying out of their callers: see core/spans.ts and
// throttle/calls.ts. V8 decides that by their length alone, which no load on the machine changes.
const { COMPILERS } = require('../../support/compilers');
const { createProject } = require('../../support/project');

const PROGRAM = 'function tiny() {} for (let call = 0; call < 20_000; call++) tiny();';

test.each(['cjs', 'mjs'])(
  'in a .%s file, the long helpers are too long to inline',
  async (type) => {
    const filename = `program.${type}`;
    const project = createProject({
      [filename]: COMPILERS.Babel(PROGRAM, { filename, auto: 'named' }).code,
    });
    const { stdout: options } = await project.node(['--v8-options']);
    const limit = Number(/--max-inlined-bytecode-size=(\d+)/.exec(options)[1]);
    for (const name of ['openSpan', 'finish', 'begin', 'leave']) {
      const flags = ['--print-bytecode', `--print-bytecode-filter=${name}`];
      const { stdout } = await project.node([...flags, filename]);
      const lengths = stdout.match(/(?<=Bytecode length: )\d+/g).map(Number);
      expect([name, Math.max(...lengths) > limit]).toEqual([name, true]);
    }
    project.remove();
  },
);
