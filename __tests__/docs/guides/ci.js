// The guide's section on a page is tested in slow-page.js, which has the dev server.
const fs = require('node:fs');
const path = require('node:path');
const { edited } = require('../../integrations/recipes/hosts');
const { modulesOf } = require('../../support/hosts');
const { expectShown, guideAt, patch } = require('../guide');
const { createReaderProject, shell } = require('../reader');

const guide = guideAt('docs/guides/ci.md');
const slowProgram = () => guideAt('docs/guides/slow-program.md').files('invoices.mjs');
const fix = () => guideAt('docs/guides/compare-a-change.md').take('diff');

describe('keep it fast in CI', () => {
  let project;
  beforeAll(() => (project = createReaderProject(slowProgram())));

  test('the unit test passes, and fails on one call too many', async () => {
    const command = guide.take('sh', '--test');
    project.write(guide.files('rates.mjs', 'rates.test.mjs'));
    expect(await project.shell(command)).toMatch(/pass 1$/m);
    project.write(edited(guide.files('rates.mjs'), '??=', '='));
    expect(await project.shell(command, { status: 1 })).toMatch(/fetchRate.*rates\.mjs:3/);
  });

  test('the budget file fails the slow program, and passes the mended one', async () => {
    const command = guide.take('sh', '--budget');
    project.write({ 'budget.json': guide.take('json') });
    expectShown(guide.take('text', 'fetchRate'), await project.shell(command, { status: 1 }));
    patch(project.folder, fix());
    await project.shell(command);
  });

  describe('the workflow', () => {
    const GIT = 'git -c user.name=test -c user.email=test@example.com';
    let steps, checkout, temp, variables;

    /** As GitHub has it: a shallow clone of the merge of a pull request, which undoes the fix. */
    beforeAll(async () => {
      const [workflow] = Object.values(guide.files('.github/workflows/performance.yml'));
      // Counts need no more than two runs, and the guide before this one has tested ten.
      const quicker = workflow.replaceAll('--runs 10', '--runs 2');
      ({ steps } = require(path.join(modulesOf('guides'), 'yaml')).parse(quicker).jobs.compare);
      const [origin, bin] = ['origin', 'bin'].map((name) => path.join(project.folder, name));
      [checkout, temp] = ['checkout', 'temp'].map((name) => path.join(project.folder, name));
      project.write({
        'origin/invoices.mjs': slowProgram()['invoices.mjs'],
        'origin/.gitignore': 'node_modules\n',
        'origin/package.json': '{}',
        // The installed package has no source to build.
        'origin/.npmrc': 'ignore-scripts=true\n',
        'temp/summary.md': '',
        // In place of GitHub's command, which would need GitHub.
        'bin/gh': '#!/bin/sh\nprintf "%s\\n" "$GH_TOKEN" "$@" > "$RUNNER_TEMP/gh.txt"\n',
      });
      fs.chmodSync(path.join(bin, 'gh'), 0o755);
      fs.cpSync(
        path.join(project.folder, 'node_modules/tracemark'),
        path.join(project.folder, 'tracemark'),
        { recursive: true },
      );
      patch(origin, fix());
      await shell(
        origin,
        `npm install --save-dev ../tracemark
        git init -q -b main && git add -A && ${GIT} commit -qm base && git checkout -qb change`,
      );
      patch(origin, fix(), { undo: true });
      const depth = steps.find(({ uses }) => uses?.startsWith('actions/checkout')).with[
        'fetch-depth'
      ];
      await shell(
        origin,
        `${GIT} commit -qam change && git checkout -q main && ${GIT} merge -q --no-ff change -m merge
        git clone -q --depth ${depth} "file://$PWD" ../checkout`,
      );
      variables = {
        GITHUB_SHA: (await shell(checkout, 'git rev-parse HEAD')).trim(),
        GITHUB_STEP_SUMMARY: path.join(temp, 'summary.md'),
        RUNNER_TEMP: temp,
        PATH: bin + path.delimiter + process.env.PATH,
      };
    });

    /** GitHub's own default shell has no `pipefail`. */
    function runStep(name, status = 0) {
      const step = steps.find((each) => each.name === name);
      const context = { '${{ github.token }}': 'token', '${{ github.event.number }}': '7' };
      const env = Object.entries(step.env ?? {}).map(([key, value]) => [key, context[value]]);
      const script = step.shell === 'bash' ? step.run : `set +o pipefail\n${step.run}`;
      return shell(checkout, script, { status, env: { ...variables, ...Object.fromEntries(env) } });
    }

    test('fails a pull request that makes more calls, and says so in both places', async () => {
      const names = steps.filter(({ run }) => run).map(({ name }) => name);
      expect(names).toEqual(['Measure the base', 'Measure the pull request', 'Compare', 'Comment']);
      for (const name of names) await runStep(name, name === 'Compare' ? 1 : 0);

      const summary = project.read('temp/summary.md');
      expect(summary).toMatch(/^\|(?=.*fetchRate)(?=.* 2 .* 20 )/m);
      expect(project.read('temp/comment.md')).toBe(summary);
      expect(project.read('temp/gh.txt').split('\n').slice(0, 6)).toEqual([
        'token',
        'pr',
        'comment',
        '7',
        '--body-file',
        path.join(temp, 'comment.md'),
      ]);
    });

    test('passes one that makes fewer', async () => {
      await shell(temp, 'mv before mended && mv after before && mv mended after');
      expect(await runStep('Compare')).toContain('fetchRate');
    });
  });
});
