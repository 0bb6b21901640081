import { configure, summary } from 'tracemark';

let calls = 0;
configure({ enabled: false });

// @trace
export function call() {
  calls++;
}

export const recorded = () => (summary().length ? 0 : calls);
