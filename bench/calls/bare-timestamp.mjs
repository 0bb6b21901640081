let calls = 0;

export function call() {
  console.timeStamp('work', calls + 0.5, ++calls + 0.5, 'Functions', 'tracemark', 'primary');
}

export const recorded = () => calls;
