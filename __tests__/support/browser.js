const { existsSync } = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');

/** Finds a browser by an environment variable, else by any of its names on PATH. */
function findBrowser(variable, names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? candidates.find((file) => existsSync(file));
  if (!found)
    throw new Error(`No ${names[0]} on PATH. Install it, or set ${variable} to its path.`);
  return found;
}

function launchChromium({ args = [], ...options } = {}) {
  return chromium.launch({
    executablePath: findBrowser('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', ...args],
    ...options,
  });
}

module.exports = { findBrowser, launchChromium };
