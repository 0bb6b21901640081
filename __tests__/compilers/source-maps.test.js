const { COMPILERS } = require('../support/compilers');
const { createProject } = require('../support/project');

const SOURCE = `type Id = number;

// @trace "load \${id}"
async function load(id: Id): Promise<void> {
  await null;
  return check(id);
}

// @trace
const check = (id: Id) => fail(id);

class Guard {
  // @trace
  constructor(id: Id) {
    throw new RangeError(\`no \${id}\`);
  }
}
function fail(id: Id) { new Guard(id); }
load(1).catch((error) => console.log(error.stack));
`;

test.each(Object.keys(COMPILERS))(
  '%s: a stack trace has the original lines and columns, and no extra frame',
  async (compiler) => {
    const project = createProject();
    const { code, map } = COMPILERS[compiler](SOURCE, {
      filename: 'input.ts',
      root: project.folder,
    });
    project.write({
      'out.js': `${code}\n//# sourceMappingURL=out.js.map`,
      'out.js.map': JSON.stringify(map),
    });
    const { stdout } = await project
      .node(['--enable-source-maps', 'out.js'])
      .finally(project.remove);
    const frames = stdout.match(/[\w.]+:\d+:\d+/g);
    expect(frames).toEqual(['input.ts:15:11', 'input.ts:18:25', 'input.ts:10:27', 'input.ts:6:10']);
  },
);
