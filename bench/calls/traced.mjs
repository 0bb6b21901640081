import { configure, summary } from 'tracemark';

export const setUp = configure;

// @trace
export function call() {}

export const recorded = () => summary()[0].count;
