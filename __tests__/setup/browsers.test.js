const fs = require('node:fs');
const path = require('node:path');
const { locateBrowser } = require('../support/browser');
const { createProject } = require('../support/project');

const MAC = 'Applications/Chromium.app/Contents/MacOS/Chromium';
const WINDOWS = 'Google/Chrome/Application/chrome.exe';
const PROGRAMS = { 'stub/chromium': 1, 'bin/google-chrome': 0, mine: 0, [MAC]: 0, [WINDOWS]: 0 };

const { folder, write, remove } = createProject();
const at = (name) => path.join(folder, name);
for (const [name, status] of Object.entries(PROGRAMS)) {
  write({ [name]: `#!/bin/sh\nexit ${status}` });
  fs.chmodSync(at(name), 0o755);
}
afterAll(remove);

const PATH = [at('stub'), at('bin')].join(path.delimiter);

test.each([
  ['on PATH, past a stub that does not run', 'linux', { PATH }, at('bin/google-chrome')],
  ['by its variable first', 'linux', { PATH, CHROMIUM: at('mine') }, at('mine')],
  ['on macOS', 'darwin', { HOME: folder }, at(MAC)],
  ['on Windows', 'win32', { PROGRAMFILES: folder }, at(WINDOWS)],
  ['nowhere on a bare machine', 'linux', { PATH: folder }, undefined],
])('Chromium is found %s', (_, platform, env, expected) => {
  expect(locateBrowser('CHROMIUM', { env, platform })).toBe(expected);
});

test('a variable that names no file is an error', () => {
  const env = { PATH, CHROMIUM: at('gone') };
  expect(() => locateBrowser('CHROMIUM', { env })).toThrow(/CHROMIUM is ".*gone", which does not/);
});
