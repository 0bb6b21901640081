import { configure, summary } from 'tracemark';

export const setUp = configure;

export function call() {
  // @trace
  const result = null;
  return result;
}

export const recorded = () => summary()[0].count;
