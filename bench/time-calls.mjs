// Times one case of calls/, in Node or in a page.
const BATCH = 5000;
const WARM_UP_MS = 250;
const SAMPLES = 9;
const SAMPLE_MS = 30;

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

/** The median nanoseconds of a call. It throws unless the case recorded every one. */
export async function timeCalls(subject, settings) {
  const { call, parent = (batch) => batch(), reportedTime = usedTime } = subject;
  let made = 0;
  function batch() {
    for (let index = 0; index < BATCH; index++) call();
  }
  async function asyncBatch() {
    for (let index = 0; index < BATCH; index++) await call();
  }
  async function sample(milliseconds) {
    const [madeBefore, began] = [made, reportedTime()];
    for (const until = performance.now() + milliseconds; performance.now() < until; made += BATCH) {
      await parent(call[Symbol.toStringTag] === 'AsyncFunction' ? asyncBatch : batch);
      // Clearing buffers and notifying observers is part of the cost.
      subject.afterBatch?.();
      await nextTask();
    }
    return ((reportedTime() - began) * 1e6) / (made - madeBefore);
  }

  subject.setUp?.(settings);
  await sample(WARM_UP_MS);
  const samples = [];
  while (samples.length < SAMPLES) samples.push(await sample(SAMPLE_MS));
  await nextTask();
  if (subject.recorded() !== made)
    throw new Error(`${subject.recorded()} of ${made} calls were recorded`);
  return samples.sort((a, b) => a - b)[SAMPLES >> 1];
}
