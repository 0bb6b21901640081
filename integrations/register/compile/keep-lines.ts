// Node reads source maps only on request, and ts-node never reads ours. So code stays on its line.
import type * as Babel from '@babel/core';

/** What a later compiler reads. Other comments are left out, as they could push code down. */
const PRAGMA = /@jsx|@flow/;

export function keepLines(): Babel.PluginObj {
  return {
    visitor: {},
    manipulateOptions({ generatorOpts }: { generatorOpts: Babel.GeneratorOptions }) {
      generatorOpts.retainLines = true;
      generatorOpts.shouldPrintComment = (comment) => PRAGMA.test(comment);
    },
  };
}

export function withInlineMap(code: string, map: object): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}
