// Users' text in Markdown, such that it stays text.
import { escapeControls } from '../../runtime/core/text.js';

/** Renderers disagree on a backslash before an escaped bar, so it is spelled out. */
export function cell(text: string): string {
  return text && code(text.replace(/\\(?=\|)/g, '\\u005c')).replaceAll('|', '\\|');
}

/** As code, a name makes no link, tag or mention. */
export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const gap = fence.length > 1 ? ' ' : '';
  return fence + gap + escapeControls(text) + gap + fence;
}

export function fenced(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${text}\n${fence}`;
}

function fenceFor(text: string, least: number): string {
  const runs: string[] = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), least));
}
