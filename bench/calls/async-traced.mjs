import { configure, summary } from 'tracemark';

configure({ output: 'none' });

// @trace
export async function call() {
  for (let step = 0; step < 3; step++) await null;
}

export const recorded = () => summary()[0].count;
