import { realpathSync } from 'node:fs';
import path from 'node:path';
import { checkOptions } from '../../plugin-babel/options.js';
import type { ResolvedOptions } from '../compile.js';
import { warn } from './host.js';

/** The plugin options in TRACEMARK_OPTIONS. Wrong ones end the process before the program starts. */
export function readOptions(): ResolvedOptions {
  try {
    const options = checkOptions(JSON.parse(process.env.TRACEMARK_OPTIONS?.trim() || '{}'));
    return { ...options, enabled: options.enabled ?? true, root: realFolder(options.root ?? '') };
  } catch (error) {
    const reason = (error as Error).message.replace(/^tracemark: /, '');
    warn(
      error instanceof SyntaxError
        ? `tracemark: TRACEMARK_OPTIONS must be JSON, such as {"auto":"all"}. ${reason}`
        : `tracemark: TRACEMARK_OPTIONS: ${reason}`,
    );
    process.exit(2);
  }
}

/** Node names modules by their real paths. */
function realFolder(folder: string): string {
  try {
    return realpathSync(folder);
  } catch {
    return path.resolve(folder);
  }
}
