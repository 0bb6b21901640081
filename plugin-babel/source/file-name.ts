import path from 'node:path';

/** The name that spans, errors and globs use: relative to the root, with forward slashes. */
export function relativeName(filename: string, ...rootParts: string[]): string {
  const paths = rootParts.some((part) => /^([a-z]:[\\/]|\\\\)/i.test(part))
    ? path.win32
    : path.posix;
  const root = paths.resolve(...rootParts);
  return (paths.isAbsolute(filename) ? paths.relative(root, filename) : filename).replaceAll(
    '\\',
    '/',
  );
}
