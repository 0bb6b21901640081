import path from 'node:path';
import type { Compiled } from './compile.js';

/**
 * Turbopack looks for a map's sources from the file's folder, and in Next.js 15 it does so even for
 * an absolute path. webpack needs the absolute one.
 */
export function mapForBundler(map: Compiled['map'], file: string): Compiled['map'] {
  if (!process.env.TURBOPACK || process.env.NEXT_RSPACK) return map;
  return { ...map, sources: map.sources.map((it) => (it === file ? path.basename(it) : it)) };
}
