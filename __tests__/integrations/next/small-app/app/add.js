'use server';

// @trace
export async function add(a, b) {
  return a + b;
}
