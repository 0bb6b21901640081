import { didYouMean, quote } from './source/strings.js';

export interface PluginOptions {
  /** `false` strips and `true` traces. By default, all but production builds are traced. */
  enabled?: boolean;
  /** What to trace with no annotation: React components and hooks, or every function. */
  auto?: 'off' | 'components' | 'all';
  /** Globs of the files to compile, relative to `root`. */
  include?: string | string[];
  /** Globs of the files to leave as they are, relative to `root`. */
  exclude?: string | string[];
  /** The folder that globs and reported file names are relative to. By default, the host's. */
  root?: string;
}

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const isGlob = (value: unknown) => isText(value) && !String(value).startsWith('!');
const GLOBS: Rule = [
  'a glob or an array of globs, with no leading `!`',
  (value) => [value].flat().every(isGlob),
];
const RULES: Record<keyof PluginOptions, Rule> = {
  enabled: ['true or false', (value) => typeof value === 'boolean'],
  auto: [
    '"off", "components" or "all"',
    (value) => value === 'off' || value === 'components' || value === 'all',
  ],
  include: GLOBS,
  exclude: GLOBS,
  root: ['the path of a folder', isText],
};

/** Throws on the first unknown or mistyped option. */
export function checkOptions(options: unknown = {}): PluginOptions {
  const keys = Object.keys(RULES);
  const valid = `The options are ${keys.join(', ')}.`;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(`tracemark: The plugin's options must be an object. ${valid}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!keys.includes(key)) {
      throw new TypeError(
        `tracemark: Unknown plugin option ${quote(key)}. ${didYouMean(key, keys)}${valid}`,
      );
    }
    const [expected, accepts] = RULES[key as keyof PluginOptions];
    if (value !== undefined && !accepts(value)) {
      throw new TypeError(`tracemark: The plugin option \`${key}\` must be ${expected}. ${valid}`);
    }
  }
  return options;
}
