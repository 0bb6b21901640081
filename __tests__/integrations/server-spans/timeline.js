// What a page holds of the server's spans.
const { until } = require('../../support/next');

/** Runs in the page. */
const readEntries = () =>
  performance
    .getEntriesByType('measure')
    .filter(({ detail }) => detail?.devtools?.trackGroup === 'tracemark server')
    .map(({ name, startTime, duration, detail }) => ({
      name,
      began: performance.timeOrigin + startTime,
      duration,
      ...detail.devtools,
    }));

const serverEntries = (page) => page.evaluate(readEntries);
const serverNames = async (page) => (await serverEntries(page)).map(({ name }) => name);

/** Waits for the first entry of that name. */
const serverEntry = (page, name) =>
  until(
    async () => (await serverEntries(page)).find((entry) => entry.name === name),
    async () => `"${name}" among: ${await serverNames(page)}`,
    60_000,
  );

/** A tab whose complaints are in `problems`. */
async function openTab(browser) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  page.problems = [];
  page.on('pageerror', (error) => page.problems.push(error.message));
  page.on('console', (message) => {
    const isComplaint = ['error', 'warning'].includes(message.type());
    if (isComplaint && !/favicon/.test(message.location().url)) page.problems.push(message.text());
  });
  return page;
}

/** Two tabs make 25 requests each, all at once. Each must draw its own, in their places. */
async function checkCrowd(tabs, api) {
  const namesOf = (tab) => Array.from({ length: 25 }, (_, n) => `t${tab}n${n}`);
  const fetchAll = (urls) => Promise.all(urls.map(async (url) => (await fetch(url)).json()));
  const truths = await Promise.all(
    tabs.map((page, tab) =>
      page.evaluate(
        fetchAll,
        namesOf(tab).map((name) => `${api}/${name}`),
      ),
    ),
  );
  for (const [tab, page] of tabs.entries()) {
    const expected = namesOf(tab).map((name) => `work ${name}`);
    const errors = [];
    for (const [n, name] of expected.entries())
      errors.push(Math.abs((await serverEntry(page, name)).began - truths[tab][n]));
    // The median: a loaded machine may stop the server between the span's start and its first line.
    expect(errors.sort((a, b) => a - b)[12]).toBeLessThan(5);
    const drawn = (await serverNames(page)).filter((name) => /^work t\d/.test(name));
    expect(drawn.sort()).toEqual(expected.sort());
  }
}

module.exports = { checkCrowd, openTab, serverEntries, serverEntry, serverNames };
