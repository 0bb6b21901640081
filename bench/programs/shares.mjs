// Every function does the same kind of work, so its share of the time is its share of the steps.
// The work is written out in each, as a helper would be a traced function of its own.
// GRAIN makes every call that many times as long, and the run no longer.
// No loop reads it: that could throw, and in a `try` the engine then compiles the loop to slower code.
const GRAIN = Number(process.env.GRAIN ?? 1);
let seed = 1;

function tiny() {
  let x = seed;
  for (let left = 200 * GRAIN; left > 0; left--) x = (Math.imul(x, x) + 12345) | 0;
  seed = x;
}

function caller() {
  let x = seed;
  for (let left = 1000 * GRAIN; left > 0; left--) x = (Math.imul(x, x) + 12345) | 0;
  seed = x;
  for (let call = 0; call < 6; call++) tiny();
}

/** Every 16th call takes 17 times as long, which fools a sample at any even interval. */
function periodic(turn) {
  const steps = (turn % 16 ? 400 : 6800) * GRAIN;
  let x = seed;
  for (let left = steps; left > 0; left--) x = (Math.imul(x, x) + 12345) | 0;
  seed = x;
}

function slow() {
  let x = seed;
  for (let left = 3_000_000 * GRAIN; left > 0; left--) x = (Math.imul(x, x) + 12345) | 0;
  seed = x;
}

/** Tiny and hot but for one call in 5,000, whose time is its callee's. */
function gateway(turn) {
  if (turn % 5000 === 0) slow();
}

function main() {
  for (let turn = 0; turn < 5000; turn++) {
    caller();
    periodic(turn);
    gateway(turn);
    let x = seed;
    for (let left = 400 * GRAIN; left > 0; left--) x = (Math.imul(x, x) + 12345) | 0;
    seed = x;
  }
}

export const SHARES = { tiny: 0.3, caller: 0.25, periodic: 0.2, slow: 0.15, main: 0.1 };
export default function job() {
  for (let round = 0; round < 60 / GRAIN; round++) main();
}
