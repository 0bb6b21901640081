import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

const STATES = ['open', 'paid', 'sent'];
const orders = Array.from({ length: 1000 }, (_, id) => ({ id, cents: id * 137, items: id % 7 }));

const pad = (number) => String(number).padStart(2, '0');
const price = (cents) => `${Math.floor(cents / 100)}.${pad(cents % 100)}`;
const Cell = ({ children }) => <td className="cell">{children}</td>;
const Badge = ({ state }) => <span className={`badge ${state}`}>{state}</span>;

function Row({ order: { id, cents, items } }) {
  const cells = [
    id,
    `Order ${id}`,
    items,
    price(cents),
    <Badge key="state" state={STATES[id % 3]} />,
  ];
  return (
    <tr>
      {cells.map((value, column) => (
        <Cell key={column}>{value}</Cell>
      ))}
    </tr>
  );
}

const Table = () => (
  <table>
    <tbody>
      {orders.map((order) => (
        <Row key={order.id} order={order} />
      ))}
    </tbody>
  </table>
);

/** The table is gone before the browser can lay it out, so all the time is React's. */
export default function render() {
  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container);
  flushSync(() => root.render(<Table />));
  const { length } = container.textContent;
  root.unmount();
  container.remove();
  return length;
}
