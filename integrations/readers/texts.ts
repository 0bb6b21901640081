// What the loader and the Vite plugin share in serving tools that read a file after us. We must go
// first, to see the comments and lines. A type checker or docgen must see the file as written too.

const LEADING_TEXT = /^((?:#!.*\n)?)((?:\s+|\/\/.*|\/\*[^]*?\*\/)*)/;

/** Type checkers emit code as well, so they get our output, with checking turned off. */
export function unchecked(code: string): string {
  return code.replace(
    LEADING_TEXT,
    (_, shebang: string, comments: string) =>
      `${shebang}// @ts-nocheck\n${comments.replaceAll('@ts-check', '@ts-nocheck')}`,
  );
}

/** The map of a text that `unchecked` has added its line to. */
export function uncheckedMap<Map extends { mappings: string }>(map: Map): Map {
  return { ...map, mappings: `;${map.mappings}` };
}

/** Docgen only appends. This moves what it appended to the source onto the compiled code. */
export function withAppendix(code: string, source: string, documented: unknown): string {
  const isAppended = typeof documented === 'string' && documented.startsWith(source);
  return isAppended ? `${code}\n${documented.slice(source.length)}` : code;
}
