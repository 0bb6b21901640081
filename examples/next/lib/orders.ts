import { pause } from './catalog';

const ORDERS = [
  { bags: 2, coffee: 'Huila', customer: 1 },
  { bags: 1, coffee: 'Guji', customer: 2 },
];
const CUSTOMERS: Record<number, string> = { 1: 'Noor', 2: 'Sam' };

/** Asks for one customer after another: a waterfall to find in the timeline. */
// @trace track=Server color=secondary
export async function latestOrders(delay: number) {
  const lines = [];
  for (const { bags, coffee, customer } of await query('orders', ORDERS, delay)) {
    const name = await query('customers', CUSTOMERS[customer], 30);
    lines.push(`${bags} × ${coffee} for ${name}`);
  }
  return lines;
}

// @trace "query ${table}" track=Server color=tertiary props=table
async function query<Rows>(table: string, rows: Rows, delay: number) {
  await pause(delay);
  return rows;
}
