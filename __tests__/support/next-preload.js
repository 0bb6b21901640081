// Loaded into each process of a Next.js under test. It keeps Next.js off the network, and writes
// down the server's spans: all copies of the runtime in a realm share their listeners.
const { appendFileSync } = require('node:fs');
const { subscribe } = require('tracemark');

const realFetch = globalThis.fetch;
// `next dev` asks the registry for the latest version, and has no setting against it.
globalThis.fetch = (input, init) => {
  const { protocol, hostname } = new URL(input.url ?? input);
  const isLocal = !protocol.startsWith('http') || ['127.0.0.1', 'localhost'].includes(hostname);
  return isLocal ? realFetch(input, init) : Promise.reject(new Error('Tests stay offline.'));
};

const write = (record) => appendFileSync(process.env.SPAN_FILE, `${JSON.stringify(record)}\n`);
subscribe(write);
