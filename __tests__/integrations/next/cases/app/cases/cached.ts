'use cache';

// @trace "greet ${name}"
export async function cachedGreeting(name: string) {
  return `hello ${name}`;
}
