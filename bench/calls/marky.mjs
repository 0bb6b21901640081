import { clear, mark, stop } from 'marky';

let calls = 0;

export function call() {
  mark('work');
  if (stop('work')) calls++;
}

export const afterBatch = clear;
export const recorded = () => calls;
