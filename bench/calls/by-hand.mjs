let calls = 0;

export function call() {
  performance.mark('start work');
  performance.mark('end work');
  if (performance.measure('work', 'start work', 'end work')) calls++;
}

export function afterBatch() {
  performance.clearMarks();
  performance.clearMeasures();
}

export const recorded = () => calls;
