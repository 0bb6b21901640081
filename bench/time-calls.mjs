// Times one case of calls/, in Node or in a page, a short sample whenever it is asked.
const BATCH = 5000;

/** Unlike a timer, a message is not held back by browsers. */
function nextTask() {
  if (globalThis.setImmediate) return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));
}

/** CPU time where the host tells it, which other work on the machine hardly changes. */
function usedTime() {
  const usage = globalThis.process?.cpuUsage();
  return usage ? (usage.user + usage.system) / 1000 : performance.now();
}

/** The sampler gives the nanoseconds of a call. It throws unless the case recorded every one. */
export function createSampler(subject, settings) {
  const { call, parent = (batch) => batch(), reportedTime = usedTime } = subject;
  let made = 0;
  function batch() {
    for (let index = 0; index < BATCH; index++) call();
  }
  async function asyncBatch() {
    for (let index = 0; index < BATCH; index++) await call();
  }
  subject.setUp?.(settings);
  return async function sample(milliseconds) {
    const [madeBefore, began] = [made, reportedTime()];
    for (const until = performance.now() + milliseconds; performance.now() < until; made += BATCH) {
      await parent(call[Symbol.toStringTag] === 'AsyncFunction' ? asyncBatch : batch);
      // Clearing buffers and notifying observers is part of the cost.
      subject.afterBatch?.();
      await nextTask();
    }
    const nanoseconds = ((reportedTime() - began) * 1e6) / (made - madeBefore);
    await nextTask();
    if (subject.recorded() !== made)
      throw new Error(`${subject.recorded()} of ${made} calls were recorded`);
    return nanoseconds;
  };
}
