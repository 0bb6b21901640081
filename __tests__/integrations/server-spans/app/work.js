/** Gives the wall clock's time inside the span, for the test to check its place by. */
// @trace "work ${name}" color=tertiary track=Data tooltip="Some work" props=name
export async function work(name, delay = 5) {
  const began = performance.timeOrigin + performance.now();
  await query(delay);
  return began;
}

// @trace track=Data
async function query(delay) {
  await new Promise((resolve) => setTimeout(resolve, delay));
}
