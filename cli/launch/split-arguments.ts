import type { Option } from 'commander';

interface Split {
  flags: string[];
  /** The program and its own arguments. */
  words: string[];
  /** They came after `--`. */
  isCommand: boolean;
}

/** Finds where the program begins. The parser alone would take `app.js` for the value of `--auto`. */
export function splitArguments(args: string[], options: readonly Option[]): Split {
  let at = 0;
  for (let flag; (flag = args[at])?.startsWith('-') && flag !== '--'; at++) {
    const option = options.find(({ long }) => long === flag);
    if (option?.required || option?.argChoices?.includes(args[at + 1]!)) at++;
  }
  const isCommand = args[at] === '--';
  return { flags: args.slice(0, at), words: args.slice(isCommand ? at + 1 : at), isCommand };
}
