// What one call costs, beside other ways to time it. Each case has a process or a page of its own.
const fs = require('node:fs');
const { startServer } = require('../__tests__/support/web/server');
const { launchChromium } = require('../__tests__/support/browser');
const { createProject } = require('../__tests__/support/project');
const { pageFor, programFor } = require('./call-programs');
const { chosen, median, printTable, verdict } = require('./support');
const { startNode, takeTurns } = require('./turns');

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const WARM_UP_MS = 250;
const PASSES = 11;
const SAMPLE_MS = 20;
/** Another built checkout, whose runtime takes turns with this one. */
const BASELINE = process.env.BASELINE && fs.realpathSync(process.env.BASELINE);
const MAX_SLOWDOWN = 1.1;

/** By key: the label, the file in calls/, and what its `setUp` gets. */
const CASES = {
  floor: ['Two `performance.now()` reads (the floor)', 'floor'],
  stamp: ['A bare `console.timeStamp`', 'bare-timestamp'],
  payload: ['The floor and a bare measure with the DevTools payload', 'bare-measure'],
  marky: ['marky', 'marky'],
  byHand: ['mark, mark and measure by hand', 'by-hand'],
  otel: ['OpenTelemetry SDK span, no exporter', 'opentelemetry'],
  timerify: ['`performance.timerify`, observed', 'timerify'],
  measure: ['tracemark, default output', 'traced', {}],
  tracked: ['tracemark, default output, with `track`', 'tracked'],
  described: ['tracemark, default output, with `track` and a dynamic name', 'described'],
  timestamp: ['tracemark, `"timestamp"`', 'traced', { output: 'timestamp' }],
  none: ['tracemark, `"none"`', 'traced', { output: 'none' }],
  statement: ['tracemark, `"none"`, on a statement', 'statement', { output: 'none' }],
  disabled: ['tracemark, `enabled: false`', 'disabled'],
  child: ["tracemark, a child's share of its parent's duration", 'child'],
  asyncByHand: ['Three awaits, clock reads by hand', 'async-by-hand'],
  async: ['Three awaits, tracemark, `"none"`', 'async-traced'],
};

/** The label, the ratio, and its target in Node and in Chromium. */
const RATIOS = [
  ['Default output / marky', (ns) => ns.measure / ns.marky, 0.75, 0.35],
  ['`"none"` / the floor', (ns) => ns.none / ns.floor, 1.3],
  ['`"timestamp"` / (the floor + a bare stamp)', (ns) => ns.timestamp / (ns.floor + ns.stamp), 1.4],
  ['(`"timestamp"` - a bare stamp) / the floor', (ns) => (ns.timestamp - ns.stamp) / ns.floor, 1.4],
  ['A statement / a call', (ns) => ns.statement / ns.none, 1],
  ['Disabled / the floor', (ns) => ns.disabled / ns.floor, 0.1],
  ["A child's share of its parent / the floor", (ns) => ns.child / ns.floor, 2],
  ['Three awaits / the same by hand', (ns) => ns.async / ns.asyncByHand, 1.3],
];

const HOSTS = { node: ['Node', inNode], chromium: ['Chromium', inChromium] };

const isOurs = (key) => CASES[key][0].includes('tracemark');
const baselineKey = (key) => `${key}-baseline`;

/** Each of tracemark's cases is followed at once by the same on the baseline. */
function runs() {
  return chosen('CASES', CASES).flatMap((key) => {
    const [, file, settings] = CASES[key];
    const run = { key, file, settings };
    if (!BASELINE || !isOurs(key) || !canRunOnBaseline(file)) return [run];
    return [run, { ...run, key: baselineKey(key), checkout: BASELINE }];
  });
}

const canRunOnBaseline = (file) =>
  file !== 'statement' || fs.existsSync(`${BASELINE}/docs/statements.md`);

const TURNS = { rounds: ROUNDS, passes: PASSES, size: SAMPLE_MS };
const warmUp = async (started) => (await started.sample(WARM_UP_MS), started);

async function inNode() {
  const project = createProject({}, ['marky', '@opentelemetry/sdk-trace-base']);
  if (BASELINE) project.link('../baseline/node_modules/tracemark', BASELINE);
  const starters = {};
  for (const { key, file, settings, checkout } of runs()) {
    const program = `${checkout ? 'baseline/' : ''}${key}.mjs`;
    project.write({ [program]: await programFor('node', file, settings, checkout) });
    starters[key] = () => warmUp(startNode(program, [], { cwd: project.folder }));
  }
  return takeTurns(starters, TURNS).finally(project.remove);
}

async function inChromium() {
  const pages = {};
  const server = await startServer(pages);
  const browser = await launchChromium();
  const starters = {};
  for (const { key, file, settings, checkout } of runs()) {
    if (key === 'timerify') continue;
    pages[`/${key}`] = await pageFor(file, settings, checkout);
    starters[key] = async () => {
      const page = await browser.newPage();
      await page.goto(`${server.url}/${key}`);
      return warmUp({ sample: (ms) => page.evaluate(`sample(${ms})`), stop: () => page.close() });
    };
  }
  console.log(`Chromium ${browser.version()}`);
  return takeTurns(starters, TURNS).finally(() => Promise.all([browser.close(), server.close()]));
}

/** A pass's figures as they would be with the baseline. */
function ofBaseline(ns) {
  return Object.fromEntries(
    Object.keys(CASES).map((key) => [key, ns[isOurs(key) ? baselineKey(key) : key]]),
  );
}

function printComparison(names, results, keys) {
  const rows = [
    ...RATIOS,
    ...keys.filter(isOurs).map((key) => [`${CASES[key][0]}, ns`, (ns) => ns[key]]),
  ].filter(([, figure]) => figure(ofBaseline(results[0][0])));
  const cells = (figure, passes) => {
    const theirs = median(passes.map((ns) => figure(ofBaseline(ns))));
    const change = median(passes.map((ns) => figure(ns) / figure(ofBaseline(ns))));
    return [theirs.toFixed(theirs < 10 ? 2 : 0), verdict(change, MAX_SLOWDOWN)];
  };
  printTable(
    ['Beside the baseline', ...names.flatMap((name) => [`${name}, baseline`, 'This build / that'])],
    rows.map(([label, figure]) => [label, ...results.flatMap((passes) => cells(figure, passes))]),
  );
}

module.exports = async function callCost() {
  const [keys, hosts] = [chosen('CASES', CASES), chosen('HOSTS', HOSTS)];
  const names = hosts.map((host) => HOSTS[host][0]);
  const results = [];
  for (const host of hosts) results.push(await HOSTS[host][1]());
  const format = (ns) => ns?.toFixed(ns < 10 ? 1 : 0) ?? 'none';
  printTable(
    ['Nanoseconds a call', ...names],
    keys.map((key) => [
      CASES[key][0],
      ...results.map((passes) => format(median(passes.map((ns) => ns[key])))),
    ]),
  );
  const ratios = RATIOS.filter(([, ratio]) => !Number.isNaN(ratio(results[0][0])));
  printTable(
    ['Ratio', 'Target', ...names],
    ratios.map(([label, ratio, target, inPages = target]) => [
      label,
      inPages === target ? target : `${target} (Node), ${inPages} (Chromium)`,
      ...results.map((passes, index) =>
        verdict(median(passes.map(ratio)), hosts[index] === 'node' ? target : inPages),
      ),
    ]),
  );
  if (BASELINE) printComparison(names, results, keys);
};
