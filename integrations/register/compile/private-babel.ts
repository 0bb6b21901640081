// In the compiler's bundle, this stands in for `node:module` where compile.ts looks for a Babel.
// So it finds the bundled one, and the project's own is never loaded.
import * as babel from '@babel/core';

export const createRequire = () => () => babel;
