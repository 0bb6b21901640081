// Tells a file whose JSX is not React's, where an element cannot be traced.
import type { Compilation } from './compilation.js';

const LIBRARIES = [
  'preact',
  'solid-js',
  'vue',
  'inferno',
  '@builder.io/qwik',
  '@stencil/core',
  'hono/jsx',
];

/** The library that the file's pragma, its imports or its package.json names, in that order. */
export function otherJsxLibrary(compilation: Compilation): string | undefined {
  const { source, importSources } = compilation;
  const libraryOf = (specifier: string) =>
    LIBRARIES.find((name) => `${specifier}/`.startsWith(`${name}/`));
  for (const comment of source.comments) {
    const pragma = /@jsxImportSource\s+([^\s*]+)/.exec(source.slice(comment));
    if (pragma) return libraryOf(pragma[1]!);
  }
  const imported = [...importSources.values()];
  const importsReact = imported.includes('react');
  const byImport = LIBRARIES.find((name) => imported.some((it) => libraryOf(it) === name));
  if (byImport && !importsReact) return byImport;

  const { dependencies, devDependencies, peerDependencies } = compilation.manifest() ?? {};
  const listed: Record<string, unknown> = {
    ...peerDependencies,
    ...devDependencies,
    ...dependencies,
  };
  if (listed.react) return String(listed.react).includes('preact') ? 'preact' : undefined;
  // Preact alone stands in for React under its name.
  return LIBRARIES.find((name) => listed[name] && (name === 'preact' || !importsReact));
}
