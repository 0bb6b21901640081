// Makes docs/devtools.png: records examples/next under `next dev` in Chromium, then opens that trace
// in the Performance panel of the DevTools that Chromium ships. Run `npm run build` first.
import path from 'node:path';
import { launchChromium } from '../__tests__/support/browser.js';
import { recordTrace } from '../__tests__/support/devtools.js';
import { createApp } from '../__tests__/support/next.js';

const OUTPUT = path.resolve(import.meta.dirname, '../docs/devtools.png');
const EXAMPLE = path.resolve(import.meta.dirname, '../examples/next');
const SELECTED_ENTRY = 'query orders';

async function recordExample(browser) {
  const app = createApp({ sources: [EXAMPLE] });
  const server = await app.dev('turbopack');
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await (await fetch(`${server.url}/api/orders`)).text();
    await page.goto(`${server.url}/dashboard`);
    await page.waitForFunction(() => performance.getEntriesByName('dashboard').length);
    // The first times, the server is still warming up.
    for (let round = 0; round < 3; round++) await loadOrders(page);
    return await recordTrace(page, () => loadOrders(page));
  } finally {
    await server.stop();
    app.remove();
  }
}

async function loadOrders(page) {
  await page.evaluate(() => performance.clearMeasures());
  await page.getByRole('button', { name: 'Load orders' }).click();
  await page.waitForFunction(() =>
    ['latestOrders', 'orders'].every((name) => performance.getEntriesByName(name).length),
  );
  await page.waitForTimeout(500);
}

async function openInPanel(browser, trace) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 560 },
    deviceScaleFactor: 1.5,
  });
  await page.goto('devtools://devtools/bundled/devtools_app.html?panel=timeline');
  const buffer = Buffer.from(JSON.stringify(trace));
  const file = { name: 'trace.json', mimeType: 'application/json', buffer };
  await page.locator('input[type=file]').setInputFiles(file);
  // A first visit opens the list of shortcuts and the sidebar.
  await page.locator('devtools-shortcut-dialog').getByRole('button', { name: 'Close' }).click();
  await page.getByRole('button', { name: 'Hide sidebar' }).click();
  return page;
}

/** Runs in the panel. The chart is a canvas, so it is arranged through DevTools' own objects. */
async function arrangeChart(selectedName) {
  const { TimelinePanel } = await import('./panels/timeline/timeline.js');
  const view = TimelinePanel.TimelinePanel.instance().getFlameChart();
  const chart = view.getMainFlameChart();
  const provider = view.getMainDataProvider();
  const { groups, entryLevels } = provider.timelineData();
  let isOurs;
  groups.forEach((group, index) => {
    if (!group.style.nestingLevel) isOurs = group.name.startsWith('tracemark');
    if (isOurs) chart.expandGroup(index);
    else chart.hideGroup(index);
  });
  const events = Array.from(entryLevels, (_, index) => provider.eventByIndex(index));
  const entries = events.filter((event) => event?.devtoolsObj?.trackGroup?.startsWith('tracemark'));
  const selected = entries.findLast(({ name }) => name === selectedName);
  if (!selected) throw new Error(`The panel shows no entry named ${selectedName}.`);
  const start = Math.min(...entries.map(({ ts }) => ts));
  const end = Math.max(...entries.map(({ ts, dur = 0 }) => ts + dur));
  const margin = (end - start) / 50;
  view.windowChanged((start - margin) / 1000, (end + margin) / 1000, false);
  view.detailsSplitWidget.setSidebarSize(135);
  view.setSelectionAndReveal({ event: selected });
}

const browser = await launchChromium();
try {
  const page = await openInPanel(browser, await recordExample(browser));
  await page.evaluate(arrangeChart, SELECTED_ENTRY);
  await page.getByText('Duration').first().waitFor();
  // Nothing tells when the canvas has been redrawn.
  await page.waitForTimeout(1500);
  await page.screenshot({ path: OUTPUT });
  console.log(`Wrote ${path.relative('.', OUTPUT)}`);
} finally {
  await browser.close();
}
