// Loaded into each process of a Next.js under test. It keeps Next.js off the network, and writes
// down the server's spans: all copies of the runtime in a realm share their listeners.
const { appendFileSync } = require('node:fs');
const { subscribe } = require('tracemark');
require('./next-offline');

const write = (record) => appendFileSync(process.env.SPAN_FILE, `${JSON.stringify(record)}\n`);
subscribe(write);
