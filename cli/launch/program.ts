// What to start, and with which environment.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { typeScriptFlags } from '../../integrations/register/typescript.js';
import type { PluginOptions } from '../../plugin-babel/options.js';
import { FOLDER_VARIABLE } from '../agent/protocol.js';
import { Refusal } from '../refusal.js';

export interface Program {
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** `words` are a script and its arguments or, after `--`, any command. */
export function toProgram(words: string[], isCommand: boolean): Program {
  const [first, ...args] = words;
  if (!first) {
    throw new Refusal('Name what to run: `tracemark run app.js` or `tracemark run -- npm start`.');
  }
  if (isCommand && !(SCRIPT.test(first) && existsSync(first))) return { command: first, args };
  const flags = typeScriptFlags(findScript(first, words), process.cwd());
  return { command: process.execPath, args: [...flags, path.resolve(first), ...args] };
}

function findScript(script: string, words: string[]): string {
  try {
    return createRequire(import.meta.url).resolve(path.resolve(script));
  } catch {
    const hint = SCRIPT.test(script)
      ? ''
      : ` For a command, write \`tracemark run -- ${words.join(' ')}\`.`;
    throw new Refusal(`There is no file ${script}.${hint}`);
  }
}

/** NODE_OPTIONS reaches every Node process below, whatever launchers lie between. */
export function tracingEnvironment(options: PluginOptions, folder: string): NodeJS.ProcessEnv {
  // With any `--import`, a CommonJS entry's promise callbacks would come before its `nextTick`s.
  const preloads = ['cli/agent/index.js', 'integrations/register.js'].map((entry) => {
    const file = fileURLToPath(new URL(`../../cjs/${entry}`, import.meta.url));
    return `--require="${file.replace(/["\\]/g, '\\$&')}"`;
  });
  return {
    ...process.env,
    NODE_OPTIONS: [...preloads, process.env.NODE_OPTIONS].filter(Boolean).join(' '),
    TRACEMARK_OPTIONS: JSON.stringify(options),
    [FOLDER_VARIABLE]: folder,
  };
}
