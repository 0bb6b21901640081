import { summary } from 'tracemark';

export const user = { id: 7 };

// @trace "user ${user.id}" track=Data
export function call() {}

export const recorded = () => summary()[0].count;
