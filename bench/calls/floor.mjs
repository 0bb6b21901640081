let total = 0;
let calls = 0;

export function call() {
  const start = performance.now();
  total += performance.now() - start;
  calls++;
}

export const recorded = () => (total >= 0 ? calls : 0);
