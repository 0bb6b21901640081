// Where the built package is. These files are bundled at several depths of dist/.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const PACKAGE_FOLDER = fileURLToPath(import.meta.url).replace(
  /^(.*)[\\/]dist[\\/](esm|cjs)[\\/].*$/s,
  '$1',
);

export function builtUrl(name: string): string {
  const file = path.join(PACKAGE_FOLDER, 'dist/esm/integrations/register', `${name}.js`);
  return pathToFileURL(file).href;
}
