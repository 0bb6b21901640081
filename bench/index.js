// `npm run bench` runs every part; `npm run bench -- call-cost footprint` runs those alone.
const os = require('node:os');

const PARTS = [
  'call-cost',
  'whole-programs',
  'truth',
  'footprint',
  'compile-cost',
  'profile',
  'scale',
  'next-cost',
  'server-cost',
  'register-cost',
  'read-trace',
  'gate',
];

async function main(names) {
  const unknown = names.find((name) => !PARTS.includes(name));
  if (unknown)
    throw new Error(`There is no benchmark "${unknown}". Pick from: ${PARTS.join(', ')}.`);
  console.log(
    `${os.availableParallelism()} x ${os.cpus()[0].model}, ${os.type()}, Node ${process.version}`,
  );
  for (const name of names.length ? names : PARTS) await require(`./${name}`)();
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
