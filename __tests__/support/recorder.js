// Loaded ahead of a fixture. It gives the fixture a few globals, and prints its spans at exit.
const { writeSync } = require('node:fs');
const { format } = require('node:util');
const { subscribe } = require('tracemark');

const DEFAULTS = { track: 'Functions', group: 'tracemark', color: 'primary' };
const spans = [];
const warnings = [];
let tick;

/** Prints a line, with the number of microtasks since `countTicks()`. */
globalThis.log = (...values) =>
  console.log(...(tick === undefined ? [] : [`[${tick}]`]), ...values);

globalThis.countTicks = () => {
  tick = 0;
  const step = () => (++tick < 400 ? Promise.resolve().then(step) : (tick = undefined));
  Promise.resolve().then(step);
};

globalThis.nextTask = () => new Promise((resolve) => setImmediate(resolve));

/** A React root in a new document. Each `render` waits for React to settle, and gives the HTML. */
globalThis.createStage = () => {
  const { JSDOM } = require('./quick-jsdom').loadJsdom();
  const { window } = new JSDOM();
  Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
  globalThis.navigator ??= window.navigator;
  const { act } = require('react');
  const container = window.document.body.appendChild(window.document.createElement('div'));
  const root = require('react-dom/client').createRoot(container);
  const change = (action) => (act(action), container.innerHTML);
  return {
    render: (element) => change(() => root.render(element)),
    click: (selector) => change(() => container.querySelector(selector).click()),
  };
};

console.warn = (...values) => warnings.push(format(...values));
subscribe((span) => spans.push(span));

/** Leaves out times, and whatever has its default value. */
function describeSpan({ name, file, line, parentId, error, props, track, start }) {
  const entry = performance
    .getEntriesByName(name, 'measure')
    .find(({ startTime }) => startTime === start);
  const { trackGroup: group, color, tooltipText: tooltip } = entry?.detail?.devtools ?? {};
  const display = Object.entries({ track, group, color, tooltip }).filter(
    ([key, value]) => value !== DEFAULTS[key],
  );
  const isTime = (label) => 'phase' in props && ['render', 'commit'].includes(label);
  return {
    name,
    at: file && `${file}:${line}`,
    parent:
      parentId === null ? undefined : (spans.find(({ id }) => id === parentId)?.name ?? '(open)'),
    error: error || undefined,
    props: props && Object.fromEntries(Object.entries(props).filter(([label]) => !isTime(label))),
    ...Object.fromEntries(display),
    drawn: entry ? undefined : false,
  };
}

process.on('exit', () =>
  writeSync(1, `\0${JSON.stringify({ spans: spans.map(describeSpan), warnings })}`),
);
