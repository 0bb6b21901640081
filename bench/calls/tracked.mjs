import { summary } from 'tracemark';

// @trace track=Data
export function call() {}

export const recorded = () => summary()[0].count;
