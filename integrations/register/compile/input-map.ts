// A file that an earlier build wrote may have a source map, which ours must lead back through.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

interface SourceMap {
  sources: string[];
  sourceRoot?: string;
  mappings: unknown;
}

/** The map as JSON, with absolute sources. Like Node, this passes over a missing or broken one. */
export function readInputMap(file: string, code: string): string | undefined {
  const at = code.lastIndexOf('//# sourceMappingURL=');
  const link = at >= 0 && /^[^=]+=(\S+)\s*$/.exec(code.slice(at))?.[1];
  if (!link) return undefined;
  try {
    const isInline = link.startsWith('data:');
    const base = new URL(isInline ? '' : link, pathToFileURL(file));
    const bytes = isInline ? Buffer.from(link.split(',')[1]!, 'base64') : readFileSync(base);
    const { sourceRoot = '', ...map } = JSON.parse(bytes.toString()) as SourceMap;
    if (typeof map.mappings !== 'string') return undefined;
    const folder = sourceRoot.replace(/[^/]$/, '$&/');
    const sources = map.sources.map((source) => new URL(folder + source, base).href);
    return JSON.stringify({ ...map, sources });
  } catch {
    return undefined;
  }
}
