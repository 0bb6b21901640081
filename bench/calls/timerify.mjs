let calls = 0;
new PerformanceObserver((list) => (calls += list.getEntries().length)).observe({
  type: 'function',
});

export const call = performance.timerify(function work() {});
export const recorded = () => calls;
