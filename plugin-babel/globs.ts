import picomatch from 'picomatch';

/** A glob also matches all that is inside a folder which it matches. */
export function matcher(globs: string[]): (file: string) => boolean {
  const cleaned = globs.map((glob) => glob.replaceAll('\\', '/').replace(/^\.\/|\/$/g, ''));
  // Parentheses are plain text, as in Next.js's `app/(shop)`.
  const patterns = cleaned.map((glob) => glob.replace(/[()]/g, '\\$&'));
  const matches = picomatch(
    patterns.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true, windows: false },
  );
  // So is `app/[id]`, where the whole glob is the name of a file or folder.
  const isNamed = (file: string) => cleaned.some((glob) => `${file}/`.startsWith(`${glob}/`));
  // `**` does not match `..`, which leads the name of a file outside the root.
  return (file) => isNamed(file) || matches(file) || matches(file.replace(/^(\.\.\/)+/, '_/'));
}
