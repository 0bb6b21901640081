// Where the time goes, by V8's sampling profiler, in the cases that are nearest their targets.
const fs = require('node:fs');
const { Session } = require('node:inspector/promises');
const path = require('node:path');
const tracemark = require('tracemark/babel');
const { startServer } = require('../__tests__/support/web/server');
const { launchChromium } = require('../__tests__/support/browser');
const { createProject } = require('../__tests__/support/project');
const { withBabel } = require('./babel');
const { pageFor, programFor } = require('./call-programs');
const { componentModule } = require('./sources');
const { printTable } = require('./support');

const INTERVAL_MICROSECONDS = 200;
const COLLECTOR = '(garbage collector)';

const has = (stack, name) => stack.some(({ functionName }) => functionName === name);

/** Gives each part's share of the samples. `partOf` gets a stack's frames, innermost first. */
function shares({ nodes, samples }, partOf) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const parents = new Map(nodes.flatMap((node) => (node.children ?? []).map((id) => [id, node])));
  const stackOf = (node) => (node ? [node.callFrame, ...stackOf(parents.get(node.id))] : []);
  const parts = samples
    .map((id) => stackOf(byId.get(id)))
    .map((stack) => (has(stack, COLLECTOR) ? 'garbage collection' : partOf(stack)))
    .filter(Boolean);
  return [...new Set(parts)]
    .map((part) => [part, (100 * parts.filter((other) => other === part).length) / parts.length])
    .sort((a, b) => b[1] - a[1])
    .map(([part, share]) => `${part} ${share.toFixed(0)}%`)
    .join('; ');
}

/**
 * `platform` names the parts of a call that are not tracemark's, by the function that they run in.
 * V8 books much of a built-in's time to its caller, so there the two count as one.
 */
const partOfCall = (platform) => (stack) => {
  if (!has(stack, 'batch')) return;
  return Object.entries(platform).find(([name]) => has(stack, name))?.[1] ?? 'all else';
};

async function sample(send, work) {
  await send('Profiler.enable');
  await send('Profiler.setSamplingInterval', { interval: INTERVAL_MICROSECONDS });
  await send('Profiler.start');
  await work();
  return (await send('Profiler.stop')).profile;
}

async function measureInChromium() {
  const server = await startServer({ '/': await pageFor('traced', {}) });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const session = await page.context().newCDPSession(page);
    const profile = await sample(session.send.bind(session), () => page.evaluate('sample(1000)'));
    const platform = {
      clearMeasures: '`clearMeasures`',
      writeEntry: '`performance.measure` with its caller',
      now: 'clock reads',
    };
    return shares(profile, partOfCall(platform));
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

async function timestampInNode() {
  const program = await programFor('node', 'traced', { output: 'timestamp' });
  const project = createProject({ 'case.mjs': program });
  try {
    const flags = [`--cpu-prof-interval=${INTERVAL_MICROSECONDS}`, '--cpu-prof-name=profile.json'];
    await project.node(['--cpu-prof', ...flags, 'case.mjs', '1000']);
    const profile = JSON.parse(fs.readFileSync(path.join(project.folder, 'profile.json'), 'utf8'));
    const platform = { drawSpan: '`console.timeStamp` with its caller', now: 'clock reads' };
    return shares(profile, partOfCall(platform));
  } finally {
    project.remove();
  }
}

async function oneInTenWithBabel() {
  const compile = withBabel([[tracemark, { enabled: true }]]);
  const code = componentModule(200, 10);
  const repeat = (times) => Array.from({ length: times }, () => compile(code).code.length);
  repeat(30);
  const session = new Session();
  session.connect();
  const profile = await sample(session.post.bind(session), () => repeat(60));
  session.disconnect();
  return shares(profile, (stack) => {
    if (!stack.some(({ url }) => url.includes('plugin-babel'))) return 'Babel and its presets';
    return has(stack, 'crawl') ? "renewing Babel's scopes" : 'finding and rewriting';
  });
}

module.exports = async function profile() {
  printTable(
    ['Profile', 'Shares of the time'],
    [
      ['Default output, Chromium', await measureInChromium()],
      ['`"timestamp"`, Node', await timestampInNode()],
      ['Babel, one function in ten', await oneInTenWithBabel()],
    ],
  );
};
