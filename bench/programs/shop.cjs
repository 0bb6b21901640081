// A nightly job of a shop, for the benchmark of `compare`. Its functions do unlike kinds of work
// (arithmetic, strings, allocation, native code, waiting), which a busy machine slows unequally.
// @trace-file
const { createHash, pbkdf2Sync } = require('node:crypto');
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { deflateSync } = require('node:zlib');

const CITIES = ['Lyon', 'Porto', 'Graz', 'Turku', 'Brno', 'Gent', 'Cork'];
const WORDS = ['red', 'steel', 'kettle', 'oak', 'table', 'wool', 'blanket', 'glass', 'lamp'];

/** The function that SLOWER names does a quarter more work. */
const LOAD = { search: 4, snapshot: 8, forecast: 1600, sign: 20_000 };
if (process.env.SLOWER) LOAD[process.env.SLOWER] *= 1.25;

function makeProducts() {
  return Array.from({ length: 300 }, (_, id) => ({
    id,
    title: [id, id * 7 + 1, id * 5 + 2].map((at) => WORDS[at % WORDS.length]).join(' '),
    price: 100 + ((id * 7919) % 9000),
    weight: 1 + (id % 17),
  }));
}

function makeOrders(batch) {
  return Array.from({ length: 5 }, (_, at) => ({
    id: batch * 5 + at,
    email: ` Buyer${(at * 31 + batch) % 97}@Example.com`,
    city: CITIES[(at + batch) % CITIES.length],
    lines: Array.from({ length: 6 }, (_, line) => ({
      product: (at * 53 + line * 101 + batch) % 300,
      quantity: 1 + (line % 3),
    })),
  }));
}

const encode = (orders) => JSON.stringify(orders);
const decode = (text) => JSON.parse(text);
const indexById = (products) => new Map(products.map((product) => [product.id, product]));
const cleanEmail = (email) => email.trim().toLowerCase();
const isEmail = (email) => /^[\w.]+@\w+\.\w+$/.test(email);
const isValid = (order) => isEmail(cleanEmail(order.email)) && order.lines.length > 0;
const validate = (orders) => orders.filter(isValid);
const discount = (sum) => (sum > 50_000 ? sum * 0.05 : 0);
const tax = (sum) => Math.round(sum * 0.21);
const money = (cents) => (cents / 100).toFixed(2);
const checksum = (text) => createHash('sha256').update(text).digest('hex');
const compress = (text) => deflateSync(text);
const rank = (orders) => orders.toSorted((a, b) => b.total - a.total);
const toCsv = (orders) => orders.map(({ id, city, total }) => [id, city, total].join()).join('\n');
const escapeHtml = (text) => text.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const countWords = (text) => new Set(text.split(/\W+/)).size;

function subtotal({ lines }, byId) {
  return lines.reduce((sum, line) => sum + byId.get(line.product).price * line.quantity, 0);
}

function shipping({ lines }, byId) {
  return 500 + 20 * lines.reduce((sum, line) => sum + byId.get(line.product).weight, 0);
}

function price(order, byId) {
  const sum = subtotal(order, byId);
  return { ...order, total: sum - discount(sum) + tax(sum) + shipping(order, byId) };
}

function groupByCity(orders) {
  const groups = {};
  for (const order of orders) (groups[order.city] ??= []).push(order);
  return groups;
}

function renderRow({ email, total }) {
  return `<tr><td>${escapeHtml(`<${email}>`)}<td>${money(total)}`;
}

function renderPage(groups) {
  return Object.entries(groups)
    .map(([city, orders]) => `<h2>${city}</h2><table>${orders.map(renderRow).join('')}</table>`)
    .join('\n');
}

function forecast(orders) {
  let level = 0;
  for (let day = 0; day < LOAD.forecast; day++) {
    for (const { total } of orders) level = 0.9 * level + Math.sqrt(total + day) * Math.cos(day);
  }
  return level;
}

function search(products, batch) {
  let hits = 0;
  for (let pass = 0; pass < LOAD.search; pass++) {
    const pattern = new RegExp(`\\b${WORDS[batch % 3]}\\b`, 'i');
    for (const { title } of products.slice(0, 180)) {
      hits += title.split(' ').filter((part) => pattern.test(part)).length;
    }
  }
  return hits;
}

function snapshot(orders) {
  return Array.from({ length: LOAD.snapshot }, () => structuredClone(orders));
}

function sign(text) {
  return pbkdf2Sync(text, 'shop', LOAD.sign, 32, 'sha256').toString('hex');
}

async function fetchBatch(batch) {
  await (batch % 8 ? nextTurn() : sleep(1));
  return encode(makeOrders(batch));
}

async function upload(bytes) {
  await sleep(5);
  return bytes.length;
}

function analyse(orders, products, batch) {
  return [forecast(orders), search(products, batch), snapshot(orders).length];
}

function publish(orders) {
  const page = renderPage(groupByCity(rank(orders)));
  return [page, checksum(page), countWords(page), toCsv(orders)].join('\n');
}

async function handleBatch(batch, products, byId) {
  const orders = validate(decode(await fetchBatch(batch))).map((order) => price(order, byId));
  return `${analyse(orders, products, batch)}\n${publish(orders)}`;
}

async function main() {
  const products = makeProducts();
  const byId = indexById(products);
  const pages = [];
  for (let batch = 0; batch < 24; batch++) pages.push(await handleBatch(batch, products, byId));
  const text = pages.join('\n');
  await upload(compress(text + sign(text)));
}

main();
