import { existsSync } from 'node:fs';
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
    if (option?.required || isMeantAsValue(args[at + 1], option?.argChoices)) at++;
  }
  const isCommand = args[at] === '--';
  return { flags: args.slice(0, at), words: args.slice(isCommand ? at + 1 : at), isCommand };
}

/** A choice, or a slip for one that names no script: the parser then lists the choices. */
function isMeantAsValue(word = '', choices: string[] = []): boolean {
  if (choices.includes(word)) return true;
  const isNear = (choice: string) => choice.startsWith(word) || word.startsWith(choice);
  const isFile = ['', '.js'].some((extension) => existsSync(word + extension));
  return /^[a-z]{2,}$/.test(word) && choices.some(isNear) && !isFile;
}
