// A page of orders, with and without an N+1 query in a streamed Server Component.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../support/project');

const DB = `// @trace
export async function query(sql) {
  await new Promise((resolve) => setTimeout(resolve, 5));
  return sql.endsWith('orders') ? [1, 2, 3, 4, 5] : ['Ann'];
}`;

const page = (kind) => `import { Suspense } from 'react';
import { query } from '../../db';

// @trace
async function Order({ id, user }) {
  return <li>{user ?? (await query('select name from users where id = ' + id))}</li>;
}

// @trace
async function List() {
  const ids = await query('select id from orders');
  const [user] = ${kind === 'fixed' ? "await query('select name from users')" : '[]'};
  return <ul id="${kind}">{ids.map((id) => <Order key={id} id={id} user={user} />)}</ul>;
}

export default async function Orders() {
  return <Suspense fallback="Loading"><List /></Suspense>;
}`;

const N_PLUS_ONE =
  /query \(db\.js:2\): count is 6, over the limit of 2\.\s+5 calls from Order \(app\/orders\/page\.jsx:5\)/;

/** The app with the N+1 query, and the test that docs/budgets.md gives for it. */
function serverComponentFiles() {
  const docs = fs.readFileSync(path.join(ROOT, 'docs/budgets.md'), 'utf8');
  const [test] = /^\/\/ orders\.test\.jsx.*?(?=^```)/ms.exec(docs);
  return { 'db.js': DB, 'app/orders/page.jsx': page('slow'), 'orders.test.jsx': test };
}

module.exports = { N_PLUS_ONE, page, serverComponentFiles };
