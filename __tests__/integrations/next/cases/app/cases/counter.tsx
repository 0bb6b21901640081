'use client';

import { useState } from 'react';

// @trace
export function Counter() {
  // @trace
  const [count, setCount] = useState(0);
  return (
    <div>
      <button id="counter" onClick={/* @trace bump */ () => setCount(count + 1)}>
        Clicks: {count}
      </button>
      {/* @trace still part */}
      <Still items={['a', 'b']} />
    </div>
  );
}

// @trace
function Still({ items }: { items: string[] }) {
  return <p>{items.join()}</p>;
}
