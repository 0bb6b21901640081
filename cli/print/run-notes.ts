// What `run` says after its table, or in place of it.
import type { PluginOptions } from '../../plugin-babel/options.js';
import type { Ending } from '../launch/supervisor.js';

/** A path as one types it in a shell. */
export const typed = (path: string) => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);

export function whereToLook(out: string, hasTree: boolean, { auto }: PluginOptions): string[] {
  return [
    `Wrote ${out}. Load it in the Performance panel of Chrome's DevTools, or in Perfetto.`,
    ...(hasTree ? [] : [`To see who called whom: npx tracemark report --tree ${typed(out)}`]),
    ...(auto === 'named' ? ['Inline handlers and other callbacks get rows with --auto all.'] : []),
  ];
}

interface EmptyRun {
  sawNode: boolean;
  options: PluginOptions;
  words: string[];
  ending: Ending;
}

export const noSpans = (cause: string) => `tracemark: No spans were recorded. ${cause}`;

export function likelyCause({ sawNode, options, words, ending }: EmptyRun): string {
  const { auto = 'off', include, exclude } = options;
  if (!sawNode)
    return 'The command started no Node process, or did not pass NODE_OPTIONS on to it.';
  if (auto === 'off' && words.includes('--auto')) {
    return `--auto went to the program. Put it before ${words[0]}.`;
  }
  if (typeof ending === 'number' && ending !== 0)
    return 'The program failed before any traced call.';
  if (include || exclude) {
    return `Check that --include and --exclude leave the files that ran: globs are relative to ${options.root}.`;
  }
  if (auto === 'off') return 'No function with a `// @trace` comment ran. Add one, or pass --auto.';
  return `No function that --auto ${auto} takes was called outside node_modules. Try --auto all, or --include for a package.`;
}
