import type { Site, SiteRecord } from '../core/model.js';
import { site } from '../core/sites.js';
import { state } from '../core/state.js';
import { warn } from '../core/warn.js';

/** The site of a function that `auto` chose, in a build without `throttle`. */
export function autoSite(record: SiteRecord): Site {
  const created = site(record);
  created.withholds = countAutoCall;
  return created;
}

function countAutoCall(): boolean {
  state.autoCalls = (state.autoCalls ?? 0) + 1;
  if (state.autoCalls === 1_000_001)
    warn(
      '`auto` has timed over a million calls, which slows the program and skews its times. Add `throttle: true` to the plugin options to sample tiny, hot functions. Counts stay exact.',
    );
  return false;
}
