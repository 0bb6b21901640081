let busy = 0;
let calls = 0;

export async function call() {
  let since = performance.now();
  for (let step = 0; step < 3; step++) {
    busy += performance.now() - since;
    await null;
    since = performance.now();
  }
  busy += performance.now() - since;
  calls++;
}

export const recorded = () => (busy >= 0 ? calls : 0);
