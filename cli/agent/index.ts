// `run` has every Node process and worker thread load this. Until a first span begins it does
// next to nothing, so npm and other launchers are left alone.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { isHooksThread } from '../../integrations/register/host.js';
import { configure } from '../../runtime/core/configure.js';
import { Collector } from './collector.js';
import { onEvent } from './process-events.js';
import { FOLDER_VARIABLE, STARTED_FILE } from './protocol.js';
import { Saver } from './saver.js';
import { guardSignals } from './signals.js';
import { saveBeforeMessages } from './worker-messages.js';

const INSTALLED = Symbol.for('tracemark.agent');

function install(folder: string): void {
  try {
    writeFileSync(path.join(folder, STARTED_FILE), '');
  } catch {
    // The run is over, and this process was started by one that outlived it.
    return;
  }
  // Node's timeline costs time, and only a debugger could show it.
  if (!/--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) {
    configure({ output: 'none' });
  }
  const collector = new Collector({
    onFirstSpan() {
      saver.start();
      if (isMainThread) guardSignals(folder, saver);
    },
    onActivity: (time) => saver.noteActivity(time),
  });
  const saver = new Saver(folder, collector);
  if (!isMainThread) saveBeforeMessages(saver);
  // Before the program's own handlers, as one may end the process, and after, as one may be traced.
  onEvent('exit', () => saver.save({ ended: true }), { alsoAfter: true });
}

const folder = process.env[FOLDER_VARIABLE];
if (folder && !isHooksThread() && !(INSTALLED in process)) {
  Reflect.defineProperty(process, INSTALLED, { value: true });
  install(folder);
}
