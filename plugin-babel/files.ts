// Which files get compiled, decided from their name and text alone.
import { matcher } from './globs.js';
import type { PluginOptions } from './options.js';
import { intendedTag, TAG_START } from './read/spelling.js';

/** The build puts this first in each file of the runtime, which must never trace itself. */
const RUNTIME_BANNER = '/* tracemark runtime */';

/** For hosts that filter files themselves. With no `auto`, one that does not match holds no work. */
export const SIGN_OF_WORK = new RegExp(`${TAG_START.source}|tracemark`, 'i');

/** A quick look at the text. False means that parsing the file could find nothing to do. */
export function mayHoldWork(code: string, { enabled, auto = 'off' }: PluginOptions): boolean {
  if (code.startsWith(RUNTIME_BANNER)) return false;
  return (enabled !== false && auto !== 'off') || code.includes('tracemark') || mentionsTag(code);
}

function mentionsTag(code: string): boolean {
  if (!TAG_START.test(code)) return false;
  return /@trace/i.test(code) || !!code.match(/(?<=@)[\w-]+/g)?.some(intendedTag);
}

/** Setting `exclude` for some other reason must not let `auto` loose on every dependency. */
export function wantsDependencies({ include = [], exclude }: PluginOptions): boolean {
  return [include].flat().some((glob) => glob.includes('node_modules')) || exclude?.length === 0;
}

export function createFileFilter({ include, exclude }: PluginOptions): (file: string) => boolean {
  const included = include === undefined ? undefined : [include].flat();
  const excluded = [exclude ?? []].flat();
  const takesDependencies = wantsDependencies({ include, exclude });
  const isIncluded = included ? matcher(included) : () => true;
  const isExcluded = matcher(excluded);
  return (file) =>
    (takesDependencies || !/(^|\/)node_modules\//.test(file)) &&
    isIncluded(file) &&
    !isExcluded(file);
}
