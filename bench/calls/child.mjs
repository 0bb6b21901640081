import { summary } from 'tracemark';

const row = (wanted) => summary().find(({ name }) => name === wanted);

// @trace
export function call() {}

// @trace
export function parent(batch) {
  batch();
}

/** The figure of this case is what the parent reports, not what the clock says. */
export const reportedTime = () => row('parent')?.total ?? 0;
export const recorded = () => row('call').count;
