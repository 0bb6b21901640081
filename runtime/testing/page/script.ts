import { builtin } from '../../listeners/builtins.js';

/** From either build of `tracemark/testing`. It is one file, with no import. */
const AGENT_FILE = '../../cjs/runtime/test-page.js';

let source: string | undefined;

/** Code that starts the agent. It finds the page's runtime as any other copy of the runtime does. */
export function agentScript(id: string): string {
  source ??= builtin('fs')!.readFileSync(agentFile(), 'utf8');
  return `((module) => {\n${source}\nmodule.exports.startAgent(${JSON.stringify(id)});\n})({})`;
}

function agentFile(): string | URL {
  if (typeof __dirname === 'string') return `${__dirname}/${AGENT_FILE}`;
  try {
    // Not in one expression, which bundlers take for an asset.
    const base = import.meta.url;
    return new URL(AGENT_FILE, base);
  } catch (cause) {
    throw new Error('tracemark: profile(page) needs tracemark/testing unbundled.', { cause });
  }
}
