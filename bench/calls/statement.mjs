import { configure, summary } from 'tracemark';

export const setUp = configure;

const nothing = () => {};

export function call() {
  // @trace
  const result = nothing();
  return result;
}

export const recorded = () => summary()[0].count;
