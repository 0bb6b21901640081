import type { Results } from '../results.js';
import type { PrintFlags } from './flags.js';
import { toJson } from './json.js';
import { toMarkdown } from './markdown.js';
import { toText } from './text.js';

const FORMATS = { text: toText, json: toJson, markdown: toMarkdown };

export function formatFor(stream: NodeJS.WriteStream, results: Results, flags: PrintFlags): string {
  const { format, top, min, filter, tree } = flags;
  return FORMATS[format](results, { top, min, filter, tree }, stream);
}
