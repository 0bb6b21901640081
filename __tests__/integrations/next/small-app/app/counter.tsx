'use client';

import { useState } from 'react';
import { TracingMarker } from 'tracemark/react';
import { add } from './add';

// @trace
export function Counter({ from }: { from: number }) {
  const [count, setCount] = useState<number>(from);
  // @trace
  const bump = async () => setCount(await add(count, 1));
  return (
    <TracingMarker name="counter">
      <button onClick={bump}>Count: {count}</button>
      {/* @trace still part */}
      <Still />
    </TracingMarker>
  );
}

// @trace
function Still() {
  return <hr />;
}
