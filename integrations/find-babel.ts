import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Babel from '@babel/core';

const SOURCES = ['@babel/core', 'next/dist/compiled/babel/core'];

/** The user's own Babel, else the one inside Next.js. */
export const projectBabel = (root: string) => loadBabel(root, SOURCES);

/** The one inside Next.js first: it is one file, and so loads sooner. */
export const nextBabel = (root: string) => loadBabel(root, SOURCES.toReversed());

function loadBabel(root: string, sources: string[]): typeof Babel {
  const requirers = [
    createRequire(path.join(root, 'package.json')),
    createRequire(import.meta.url),
  ];
  let cause: unknown;
  for (const source of sources) {
    for (const require of requirers) {
      try {
        const babel = require(source) as typeof Babel;
        // Some other tool may have brought along a Babel that is too old.
        const [major = 0, minor = 0] = babel.version.split('.').map(Number);
        if (major > 7 || (major === 7 && minor >= 22)) return babel;
      } catch (error) {
        cause ??= error;
      }
    }
  }
  throw new Error(
    'tracemark needs Babel 7.22 or later to compile this file. Install it: npm install --save-dev @babel/core@7',
    { cause },
  );
}
