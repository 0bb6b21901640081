const FIRST_PAUSE = 5;
const LONGEST_PAUSE = 200;

/** Asks until the answer is true, or `timeout` milliseconds have passed. */
export async function until(timeout: number, isDone: () => Promise<boolean>): Promise<boolean> {
  const deadline = performance.now() + timeout;
  for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE)) {
    if (await isDone()) return true;
    if (performance.now() >= deadline) return false;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Gives `undefined` if the promise rejects, or takes too long. */
export async function attempt<Value>(timeout: number, promise: Promise<Value>) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), timeout)),
  );
  const value = await Promise.race([promise.catch(() => undefined), late]);
  clearTimeout(timer);
  return value;
}
