// What server spans add to a warm `next dev` request. The servers run side by side and take turns.
const { OFFLINE, createApp } = require('../__tests__/support/next');
const { interleave, printTable, verdict } = require('./support');

const TARGET = 1.1;
const WARM_UP = 30;
const ROUNDS = Number(process.env.ROUNDS ?? 150);
const ROWS = 100;

const WAYS = { without: 'config', on: 'withTracemark(config)' };

const FILES = {
  'app/layout.js': 'export default ({ children }) => <html><body>{children}</body></html>;',
  'app/page.js': `
    // @trace props=id
    async function loadPrice(id) { return id * 2; }
    // @trace
    async function Row({ id }) { return <li>{await loadPrice(id)}</li>; }
    // @trace
    export default function Page() {
      return <ul>{Array.from({ length: ${ROWS} }, (_, id) => <Row key={id} id={id} />)}</ul>;
    }`,
};

async function timeRequest(server, way) {
  const began = performance.now();
  const response = await fetch(server.url);
  await response.text();
  const elapsed = performance.now() - began;
  const hasTicket = /tracemark/.test(response.headers.get('server-timing'));
  if (!response.ok || hasTicket !== (way === 'on')) throw new Error(server.output);
  return elapsed;
}

async function measureBundler(bundler) {
  const apps = [];
  const servers = {};
  try {
    for (const [way, expression] of Object.entries(WAYS)) {
      const app = createApp();
      apps.push(app);
      app.write({
        ...FILES,
        'next.config.js': `const { withTracemark } = require('tracemark/next');
          const config = { agentRules: false, experimental: { agentUpgrade: false } };
          module.exports = ${expression};`,
      });
      servers[way] = await app.dev(bundler, OFFLINE);
    }
    const jobs = Object.fromEntries(
      Object.keys(WAYS).map((way) => [way, () => timeRequest(servers[way], way)]),
    );
    await interleave(jobs, WARM_UP);
    const { without, on } = await interleave(jobs, ROUNDS);
    if (!servers.on.output.includes(`loadPrice ×${ROWS}`)) throw new Error(servers.on.output);
    const times = [without, on].map((time) => `${time.toFixed(1)} ms`);
    return [
      `A warm dev request, server spans on, ${bundler}`,
      ...times,
      verdict(on / without, TARGET),
    ];
  } finally {
    await Promise.all(Object.values(servers).map((server) => server.stop()));
    for (const app of apps) app.remove();
  }
}

module.exports = async function serverCost() {
  const rows = [];
  for (const bundler of process.env.BUNDLER?.split(',') ?? ['turbopack', 'webpack'])
    rows.push(await measureBundler(bundler));
  printTable(
    [`${2 * ROWS + 1} spans a request`, 'Without', 'With', `Ratio (target ${TARGET})`],
    rows,
  );
};
