import { didYouMean, isLongerThan, quote } from './source/strings.js';

export const COLORS = ['primary', 'secondary', 'tertiary']
  .flatMap((hue) => [hue, `${hue}-light`, `${hue}-dark`])
  .concat('error');
export const MAX_NAME_LENGTH = 200;

type Color = `${'primary' | 'secondary' | 'tertiary'}${'' | '-light' | '-dark'}` | 'error';

export interface Defaults {
  await?: boolean;
  min?: number;
  sample?: number;
  track?: string;
  group?: string;
  color?: Color;
}

export interface PluginOptions {
  /** `false` strips and `true` traces. By default, all but production builds are traced. */
  enabled?: boolean;
  /** What to trace with no annotation: React components and hooks, named functions, or all. */
  auto?: 'off' | 'components' | 'named' | 'all';
  /** Times only a sample of the calls of tiny, hot functions that `auto` chose. On under `"named"`. */
  throttle?: boolean;
  /** Options for every site. Any annotation beats them. */
  defaults?: Defaults;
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
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const NAME: Rule = [
  `text of at most ${MAX_NAME_LENGTH} characters`,
  (value) => isText(value) && !isLongerThan(String(value), MAX_NAME_LENGTH),
];
const isUpTo = (max: number) => (value: unknown) =>
  typeof value === 'number' && value >= 0 && value <= max;

const RULES: Record<keyof PluginOptions, Rule> = {
  enabled: BOOLEAN,
  auto: [
    '"off", "components", "named" or "all"',
    (value) => ['off', 'components', 'named', 'all'].includes(value as string),
  ],
  throttle: BOOLEAN,
  defaults: ['an object', isObject],
  include: GLOBS,
  exclude: GLOBS,
  root: ['the path of a folder', isText],
};
const DEFAULT_RULES: Record<`defaults.${keyof Defaults}`, Rule> = {
  'defaults.await': BOOLEAN,
  'defaults.min': ['a number of milliseconds', isUpTo(Number.MAX_VALUE)],
  'defaults.sample': ['a number from 0 to 1', isUpTo(1)],
  'defaults.track': NAME,
  'defaults.group': NAME,
  'defaults.color': [
    'a DevTools colour, such as "secondary"',
    (value) => COLORS.includes(value as string),
  ],
};

/** Throws on the first unknown or mistyped option. */
export function checkOptions(options: unknown = {}): PluginOptions {
  if (!isObject(options))
    throw new TypeError(`tracemark: The plugin's options must be an object. ${listOf(RULES)}`);
  checkEntries(Object.entries(options), RULES);
  const defaults = Object.entries((options as PluginOptions).defaults ?? {});
  checkEntries(
    defaults.map(([key, value]) => [`defaults.${key}`, value]),
    DEFAULT_RULES,
  );
  return options;
}

function checkEntries(entries: [string, unknown][], rules: Record<string, Rule>): void {
  const keys = Object.keys(rules);
  for (const [key, value] of entries) {
    if (!keys.includes(key)) {
      throw new TypeError(
        `tracemark: Unknown plugin option ${quote(key)}. ${didYouMean(key, keys)}${listOf(rules)}`,
      );
    }
    const [expected, accepts] = rules[key]!;
    if (value !== undefined && !accepts(value))
      throw new TypeError(
        `tracemark: The plugin option \`${key}\` must be ${expected}. ${listOf(rules)}`,
      );
  }
}

function listOf(rules: object): string {
  return `The options are ${Object.keys(rules).join(', ')}.`;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
