import { writeFileSync } from 'node:fs';
import { record, report } from 'tracemark';
import { main } from './app.js';

const recording = record();

void main().then((answers) => {
  console.log(`${answers.join('\n')}\n`);
  report();
  console.log();
  report({ tree: true });
  writeFileSync('trace.json', JSON.stringify(recording.stop()));
  console.log("\nWrote trace.json. Drop it on DevTools' Performance panel.");
});
