// What leads a file still leads it, and what belongs to its first statement stays there.
const { transform: babel } = require('../support/babel');
const { transform: swc } = require('../support/swc');

const HEADERS = [
  '/** @jsxImportSource @emotion/react */',
  '/** @jsxRuntime classic */\n/** @jsx h */\n/** @jsxFrag Frag */',
  '/// <reference types="node" />',
  '// @ts-nocheck',
  '// @flow',
  '/**\n * @jest-environment jsdom\n */',
  '// @vitest-environment happy-dom',
  '/*! Licence */',
  '/** Copyright The Authors */',
  '/* eslint-disable */',
  '/** @some-other-pragma */\n',
  '#!/usr/bin/env node\n// @ts-check',
  "// @flow\n'use client';",
];
const TRACED = '// @trace keep=true\nfunction traced() {}';
const BODIES = {
  'a traced function': `${TRACED}\nexport {};`,
  'an import': `import 'other';\n${TRACED}`,
  CommonJS: `module.exports = {};\n${TRACED}`,
  'an import that is stripped': `import { mark } from 'tracemark';\nmark('a');\n${TRACED}`,
  'nothing but what is stripped': `const { mark } = require('tracemark');\nmark('a');`,
  'a call that is stripped': `mark('a');\nimport { mark } from 'tracemark';\n${TRACED}`,
  'a decorator': `@trace({ keep: true }) export class A { m() {} }\nimport { trace } from 'tracemark';`,
};
const squeezed = (text) => text.replace(/\s+/g, '');

describe.each([
  ['Babel', babel],
  ['SWC', (...args) => swc(...args, { runPluginFirst: true })],
])('%s', (_, transform) => {
  test.each(Object.keys(BODIES))('before %s', (body) => {
    for (const header of HEADERS) {
      for (const enabled of [true, false]) {
        const code = transform(`${header}\n${BODIES[body]}`, 'input.js', { enabled });
        expect(squeezed(code).slice(0, squeezed(header).length)).toBe(squeezed(header));
        expect(squeezed(code).split(squeezed(header))).toHaveLength(2);
      }
    }
  });

  test.each([
    '/** Adds. */',
    '/** @param {number} a */\n',
    '// @ts-expect-error',
    '/* #__NO_SIDE_EFFECTS__ */',
  ])('%s stays with its function', (comment) => {
    for (const header of ['// @flow', "'use client';"]) {
      const code = transform(`${header}\n${comment}\nexport function add(a) {}`, 'input.js', {
        auto: 'all',
      });
      expect(squeezed(code)).toContain(squeezed(`${comment} export function add`));
    }
  });
});
