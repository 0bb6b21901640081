// Loaded into each process of a Next.js that we start, to keep it off the network.
const realFetch = globalThis.fetch;
// `next dev` asks the registry for the latest version, and has no setting against it.
globalThis.fetch = (input, init) => {
  const { protocol, hostname } = new URL(input.url ?? input);
  const isLocal = !protocol.startsWith('http') || ['127.0.0.1', 'localhost'].includes(hostname);
  return isLocal ? realFetch(input, init) : Promise.reject(new Error('Tests stay offline.'));
};
