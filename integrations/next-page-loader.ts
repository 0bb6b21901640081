// A loader for the file with which Next.js starts a dev page. It has that file load ours.
import path from 'node:path';
import { DEV_PAGE_FILE } from './dev-page-file.js';

export default function loadDevPage(this: { resourcePath: string }, source: string): string {
  // By path, as Next.js's package may not see ours. Turbopack takes no absolute one.
  const way = path.relative(path.dirname(this.resourcePath), DEV_PAGE_FILE).replaceAll('\\', '/');
  return `${source}\nrequire(${JSON.stringify(way)});\n`;
}
