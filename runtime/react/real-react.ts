// Preact can be put in React's place by a bundler's alias, which no plugin sees.
import * as React from 'react';
import type { SiteRecord } from '../core/model.js';
import { warn } from '../core/warn.js';

/** Not imported by name: `preact/compat` lacks it, which would stop the bundler. */
export const Profiler = /* @__PURE__ */ Reflect.get(React, 'Profiler');

export const isRealReact = typeof Profiler === 'symbol';

let hasWarned = false;

export function warnOfOtherLibrary({ name, file, line }: SiteRecord): void {
  if (hasWarned) return;
  hasWarned = true;
  warn(
    `${file ? `${name} (${file}:${line})` : name} is not traced: elements and markers need React, and this is another library's JSX. Annotate the component's function instead.`,
  );
}
