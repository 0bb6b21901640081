/** Prints the server's spans in the terminal. The condition keeps this out of production builds. */
export async function register() {
  if (process.env.NODE_ENV === 'development') {
    const { subscribe } = await import('tracemark');
    subscribe(({ name, duration }) => console.log(`   ${duration.toFixed(1)} ms  ${name}`));
  }
}
