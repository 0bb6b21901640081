// What `tracemark report` costs for ten times the spans. Each figure comes from a process of its own.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printTable } = require('./support');

const BIN = path.join(__dirname, '..', require('../package.json').bin.tracemark);
const SIZES = [50_000, 500_000];
const KINDS = { 'With a summary': 'current', 'From its spans alone': 'spans' };
const TELL_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function writeFiles(folder, size) {
  const { configure, measure, record } = require('tracemark');
  configure({ output: 'none' });
  const recording = record({ limit: size });
  for (let call = 0; call < size / 10; call++) {
    measure(`request ${call % 20}`, () => {
      for (let step = 0; step < 9; step++) measure(`step ${step}`, () => {});
    });
  }
  const { traceEvents, metadata } = recording.stop();
  const start = `{"traceEvents":${JSON.stringify(traceEvents)},"metadata":`;
  const write = (kind, data) =>
    fs.writeFileSync(path.join(folder, `${kind}-${size}`), `${start}${JSON.stringify(data)}}`);
  write('current', metadata);
  write('spans', { source: 'tracemark', spans: size, dropped: 0 });
}

function node(...args) {
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return stderr;
}

function measureReading(file) {
  const usage = JSON.parse(node('--import', TELL_USAGE, BIN, 'report', file));
  const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
  return [megabytes(fs.statSync(file).size), seconds.toFixed(2), megabytes(usage.maxRSS * 1024)];
}

module.exports = function readTrace() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tracemark-bench-'));
  try {
    for (const size of SIZES) node(__filename, folder, size);
    const rows = [];
    for (const [title, kind] of Object.entries(KINDS)) {
      for (const size of SIZES) {
        const figures = measureReading(path.join(folder, `${kind}-${size}`));
        rows.push([title, size.toLocaleString('en-US'), ...figures]);
      }
    }
    printTable(['File', 'Spans', 'MB', 'CPU seconds', 'Peak MB'], rows);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};

if (require.main === module) {
  const [folder, size] = process.argv.slice(2);
  if (folder) writeFiles(folder, Number(size));
  else module.exports();
}
