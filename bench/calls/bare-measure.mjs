// The least that the default output can cost in a browser: the platform's own work.
let calls = 0;

export function call() {
  const clock = performance;
  const devtools = {
    dataType: 'track-entry',
    track: 'Functions',
    trackGroup: 'tracemark',
    color: 'primary',
  };
  if (clock.measure('work', { start: clock.now(), end: clock.now(), detail: { devtools } }))
    calls++;
}

export const afterBatch = () => performance.clearMeasures('work');
export const recorded = () => calls;
