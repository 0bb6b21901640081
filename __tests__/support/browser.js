// Finds the browsers of this machine. No jest at load: benchmarks and scripts use this too.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { fetchChromium } = require('./fetch-chromium');

const BROWSERS = {
  CHROMIUM: {
    names: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    darwin: [
      'Chromium.app/Contents/MacOS/Chromium',
      'Google Chrome.app/Contents/MacOS/Google Chrome',
      'Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
    ],
    win32: [
      'Chromium/Application/chrome.exe',
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ],
  },
  FIREFOX: {
    names: ['firefox-esr', 'firefox'],
    darwin: ['Firefox.app/Contents/MacOS/firefox'],
    win32: ['Mozilla Firefox/firefox.exe'],
  },
};

/** Ends the title of a test that was left out, for the reporter to find. */
const NEEDS_FIREFOX = '(needs Firefox)';

const isCI = () => !['', '0', 'false'].includes(process.env.CI ?? '');

function applicationFolders({ env, platform }) {
  if (platform === 'darwin') return [env.HOME && `${env.HOME}/Applications`, '/Applications'];
  return [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']];
}

/** The path of an installed browser, if any: by its variable, on PATH, or in a usual place. */
function locateBrowser(variable, { names, env = process.env, platform = process.platform } = {}) {
  const browser = BROWSERS[variable] ?? {};
  const within = (folders, files) =>
    folders.filter(Boolean).flatMap((folder) => files.map((file) => path.join(folder, file)));
  const onPath = (name) =>
    within((env.PATH ?? '').split(path.delimiter), [platform === 'win32' ? `${name}.exe` : name]);

  const chosen = env[variable];
  if (chosen) {
    const found = [chosen, ...onPath(chosen)].find((file) => fs.existsSync(file));
    if (found) return found;
    throw new Error(`${variable} is "${chosen}", which does not exist. Correct it, or unset it.`);
  }
  // Ubuntu has stubs of these names, which only say how to install the snap.
  const runs = (file) => platform !== 'linux' || spawnSync(file, ['--version']).status === 0;
  return [
    ...(names ?? browser.names).flatMap(onPath),
    ...within(applicationFolders({ env, platform }), browser[platform] ?? []),
  ].find((file) => fs.existsSync(file) && runs(file));
}

/** As `locateBrowser`, but a missing browser is an error. */
function findBrowser(variable, names = BROWSERS[variable].names) {
  const found = locateBrowser(variable, { names });
  if (!found)
    throw new Error(
      `No ${names.join(' or ')} on PATH. Install it, or set ${variable} to its path.`,
    );
  return found;
}

/** An installed Chromium, else a fetched one. `CHROMIUM=fetch` asks for the fetched one. */
async function launchChromium({ args = [], env = process.env, ...options } = {}) {
  const installed = process.env.CHROMIUM !== 'fetch' && locateBrowser('CHROMIUM');
  const browser = installed ? { executablePath: installed } : fetchChromium();
  return require('playwright-core').chromium.launch({
    executablePath: browser.executablePath,
    env: { ...env, ...browser.env },
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', ...args],
    ...options,
  });
}

/** A test that is given the path of Firefox. Outside CI, it is left out where there is none. */
function testInFirefox(title, body, timeout) {
  if (isCI() || locateBrowser('FIREFOX')) test(title, () => body(findBrowser('FIREFOX')), timeout);
  else test.skip(`${title} ${NEEDS_FIREFOX}`, body);
}

module.exports = { NEEDS_FIREFOX, findBrowser, isCI, launchChromium, locateBrowser, testInFirefox };
