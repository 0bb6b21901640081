'use client';

import { Suspense, use, useState } from 'react';
import { Slow, useDelays } from '../../components/delays';

// @trace track=Data
async function fetchOrders(delay: number): Promise<string[]> {
  const response = await fetch(`/api/orders?delay=${delay}`);
  return response.json();
}

export function Orders() {
  const { inside } = useDelays();
  const [orders, setOrders] = useState<Promise<string[]>>();
  return (
    <section>
      <h2>Latest orders</h2>
      {orders && (
        // @trace orders
        <Suspense fallback={<p>Loading…</p>}>
          <OrderList orders={orders} />
        </Suspense>
      )}
      <button onClick={() => setOrders(fetchOrders(inside * 10))}>Load orders</button>
    </section>
  );
}

function OrderList({ orders }: { orders: Promise<string[]> }) {
  return (
    <>
      <ul>
        {use(orders).map((order) => (
          <li key={order}>{order}</li>
        ))}
      </ul>
      <Slow where="inside" />
    </>
  );
}
