// What one call costs, beside other ways to time it. Each case has a process or a page of its own.
const { startServer } = require('../__tests__/outputs/server');
const { launchChromium } = require('../__tests__/support/browser');
const { createProject } = require('../__tests__/support/project');
const { pageFor, programFor } = require('./call-programs');
const { interleave, printTable, verdict } = require('./support');

const ROUNDS = Number(process.env.ROUNDS ?? 9);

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
  disabled: ['tracemark, `enabled: false`', 'disabled'],
  child: ["tracemark, a child's share of its parent's duration", 'child'],
  asyncByHand: ['Three awaits, clock reads by hand', 'async-by-hand'],
  async: ['Three awaits, tracemark, `"none"`', 'async-traced'],
};

/** The label, the ratio, and its target in Node and in Chromium. */
const RATIOS = [
  ['Default output / marky', (ns) => ns.measure / ns.marky, 0.75, 0.35],
  ['`"none"` / the floor', (ns) => ns.none / ns.floor, 1.5],
  ['`"timestamp"` / (the floor + a bare stamp)', (ns) => ns.timestamp / (ns.floor + ns.stamp), 1.4],
  ['(`"timestamp"` - a bare stamp) / the floor', (ns) => (ns.timestamp - ns.stamp) / ns.floor, 1.4],
  ['Disabled / the floor', (ns) => ns.disabled / ns.floor, 0.1],
  ["A child's share of its parent / the floor", (ns) => ns.child / ns.floor, 2],
  ['Three awaits / the same by hand', (ns) => ns.async / ns.asyncByHand, 1.3],
];

async function inNode() {
  const project = createProject({}, ['marky', '@opentelemetry/sdk-trace-base']);
  const jobs = {};
  for (const [key, [, file, settings]] of Object.entries(CASES)) {
    project.write({ [`${key}.mjs`]: await programFor('node', file, settings) });
    jobs[key] = async () => {
      const { status, stdout, stderr } = await project.node([`${key}.mjs`]);
      if (status !== 0) throw new Error(stderr);
      return Number(stdout);
    };
  }
  return interleave(jobs, ROUNDS).finally(project.remove);
}

async function inChromium() {
  const pages = {};
  const server = await startServer(pages);
  const browser = await launchChromium();
  const jobs = {};
  for (const [key, [, file, settings]] of Object.entries(CASES)) {
    if (key === 'timerify') continue;
    pages[`/${key}`] = await pageFor(file, settings);
    jobs[key] = async () => {
      const page = await browser.newPage();
      await page.goto(`${server.url}/${key}`);
      return page.evaluate('result').finally(() => page.close());
    };
  }
  console.log(`Chromium ${browser.version()}`);
  return interleave(jobs, ROUNDS).finally(() => Promise.all([browser.close(), server.close()]));
}

module.exports = async function callCost() {
  const [node, chromium] = [await inNode(), await inChromium()];
  const format = (ns) => ns?.toFixed(ns < 10 ? 1 : 0) ?? 'none';
  printTable(
    ['Nanoseconds a call', 'Node', 'Chromium'],
    Object.entries(CASES).map(([key, [label]]) => [
      label,
      format(node[key]),
      format(chromium[key]),
    ]),
  );
  printTable(
    ['Ratio', 'Target', 'Node', 'Chromium'],
    RATIOS.map(([label, ratio, target, inPages = target]) => [
      label,
      inPages === target ? target : `${target} (Node), ${inPages} (Chromium)`,
      verdict(ratio(node), target),
      verdict(ratio(chromium), inPages),
    ]),
  );
};
