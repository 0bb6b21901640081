#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { escapeControls } from '../runtime/core/text.js';
import { addCompare } from './compare.js';
import { Refusal, REFUSED } from './refusal.js';
import { addReport } from './report.js';
import { addRun } from './run.js';

const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
const program = new Command('tracemark')
  .description('Times the functions of a Node program, and reads and compares trace files.')
  .version((JSON.parse(manifest) as { version: string }).version)
  .enablePositionalOptions()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'tracemark:')) })
  .exitOverride();

// A reader such as `head` may leave early, and a terminal may close.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(`Cannot print the results: ${error.message}.`);
});
process.stderr.on('error', () => {});

function fail(message: string): void {
  console.error('tracemark: %s', escapeControls(message));
  process.exitCode = REFUSED;
}

try {
  const args = addRun(program, process.argv.slice(2));
  addReport(program);
  addCompare(program);
  await program.parseAsync(args, { from: 'user' });
} catch (error) {
  if (error instanceof Refusal) fail(error.message);
  else if (error instanceof CommanderError) process.exitCode = error.exitCode && REFUSED;
  else throw error;
}
