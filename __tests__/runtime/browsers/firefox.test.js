const { spawn } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const { testInFirefox } = require('../../support/browser.js');
const { createProject } = require('../../support/project.js');
const { optionsPage } = require('../../support/web/pages.js');
const { startServer, until } = require('../../support/web/server.js');

const REPORT = `<script type="module">
  const results = {};
  try {
    for (const output of ['timestamp', 'measure']) {
      app.configure({ output });
      await app.main();
      results[output] = performance.getEntries()
        .filter(({ entryType }) => entryType === 'measure' || entryType === 'mark')
        .map(({ entryType, name, duration }) => ({ entryType, name, duration }));
    }
  } catch (error) {
    results.error = String(error);
  }
  fetch('/results', { method: 'POST', body: JSON.stringify(results) });
</script>`;

/** All but loopback goes to a proxy of ours that hangs up, and no name is looked up. */
function offlinePreferences(proxyPort) {
  return Object.entries({
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': proxyPort,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': proxyPort,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'dom.push.connection.enabled': false,
    'browser.preonboarding.enabled': false,
    'browser.startup.homepage_override.mstone': 'ignore',
  })
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`)
    .join('\n');
}

testInFirefox(
  'in Firefox the entries are plain measures and marks, and "timestamp" is harmless',
  async (program) => {
    const files = await optionsPage();
    const server = await startServer({ ...files, '/': files['/'] + REPORT });
    const proxy = net.createServer((socket) => socket.destroy());
    await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
    const profile = createProject({ 'user.js': offlinePreferences(proxy.address().port) });
    const args = ['--headless', '--no-remote', '--profile', profile.folder, server.url];
    const env = { ...process.env, HOME: profile.folder, MOZ_CRASHREPORTER_DISABLE: '1' };
    const firefox = spawn(program, args, { env, stdio: 'ignore', detached: true });
    const exited = once(firefox, 'exit');
    try {
      await until(() => server.posts.length);
    } finally {
      // The whole group, so that no content process is left to write to the profile.
      process.kill(-firefox.pid, 'SIGKILL');
      await exited;
      proxy.close();
      await server.close();
      profile.remove();
    }

    const [{ error, timestamp, measure }] = server.posts;
    expect({ error, timestamp }).toEqual({ timestamp: [] });
    expect(measure.map(({ entryType, name }) => `${entryType} ${name}`)).toEqual(
      expect.arrayContaining(['measure user 2', 'measure plain', 'measure broken', 'mark loaded']),
    );
    expect(measure.find(({ name }) => name === 'user 1').duration).toBeGreaterThan(55);
  },
);
