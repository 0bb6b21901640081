// A key that matched no span: whether it may pass, and the likely cause.
import { quote } from '../../core/check-options.js';
import { calls, describeSites } from './callers.js';
import { fillsIn, fullKey, isSlipFor, matching } from './keys.js';
import type { Evidence, Limits, Place } from './model.js';
import { nearest } from './spelling.js';

const MAX_LISTED = 8;
/** The row of `measure` and its kin, past their limit of names. */
const OVERFLOW_ROW = '(other names)';
const WHY_EMPTY =
  'Most likely no tracemark plugin compiled the code, or it has no `// @trace`, or tracing was stripped (NODE_ENV=production, or `enabled: false`).';

/** Gives nothing if the key passes. */
export function explainUnmatched(key: string, limits: Limits, evidence: Evidence) {
  const { rows, unfinished = [], filled, known = [], others = [], unseen } = evidence;
  const ran: Place[] = [...rows, ...unfinished];
  const dynamic = !filled && ran.find((site) => fillsIn(key, site));
  if (dynamic)
    return `Here a dynamic name is counted as it was written. Did you mean ${quote(dynamic.name)}?`;
  if (rows.some(({ name, file }) => name === OVERFLOW_ROW && !file))
    return `It may be among the calls in the row "${OVERFLOW_ROW}". Use fewer names.`;

  const elsewhere = matching(key, others).reduce((sum, { count }) => sum + count, 0);
  const isKnown = matching(key, known).length > 0;
  // With no span at all, only a site that has run before shows that tracing works.
  const isTracing = ran.length > 0 || (isKnown && !elsewhere);
  const running = evidence.isStillRunning ? unfinished[0] : undefined;
  const hint = running && stillRunning(running);
  const slip = limits.count === 0 && !isKnown && ran.find((site) => isSlipFor(key, site));
  if (slip)
    return `But ${describeSites(slip.name, [slip])} ran. Did you mean ${quote(key.includes('#') ? fullKey(slip) : slip.name)}? For another site, put its file first: file#name.`;
  if (limits.count === 0 && isTracing && (isKnown || !unseen)) return hint;

  if (elsewhere)
    return `It had ${calls(elsewhere)} meanwhile, outside the async context of the work. Await all of the work, and start any server or queue that it uses inside profile().`;
  if (isKnown)
    return hint ?? 'It is traced, but this work did not call it. To require that, set count: 0.';
  const meant = guess(key, [...ran, ...(filled ?? []), ...known]);
  const sentences = [meant && `Did you mean ${quote(meant)}?`];
  if (!ran.length) sentences.push('Nothing at all was traced.', evidence.whyEmpty ?? WHY_EMPTY);
  else if (!meant)
    sentences.push(
      `It was not called, or has no \`// @trace\`, or no tracemark plugin compiled its file. These ran: ${list(ran)}.`,
    );
  return [...sentences, hint, unseen].filter(Boolean).join(' ');
}

export const stillRunning = (site: Place) =>
  `${describeSites(site.name, [site])} had not ended, so more calls may follow. Let the work wait for it.`;

function guess(key: string, sites: Place[]): string | undefined {
  const names = sites.map(({ name }) => name);
  const inOtherFile = sites.find(({ name }) => key.endsWith(`#${name}`));
  return (
    nearest(key, key.includes('#') ? [...sites.map(fullKey), ...names] : names) ??
    (inOtherFile && fullKey(inOtherFile)) ??
    names.find((name) => name === `<${key}>` || key === `<${name}>` || name.endsWith(`.${key}`)) ??
    sites.find((site) => fillsIn(key, site))?.name
  );
}

function list(sites: Place[]): string {
  const names = [...new Set(sites.map(({ name }) => name))];
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return names.slice(0, MAX_LISTED).map(quote).join(', ') + more;
}
