'use client';

import { cloneElement, useRef, useState, type ReactElement } from 'react';

export function Rows() {
  const [ids, setIds] = useState(['x', 'y']);
  return (
    <div>
      {ids.map((id) => (
        // @trace "row ${id}"
        <input key={id} className="row" name={id} />
      ))}
      <button onClick={() => setIds([...ids].reverse())}>Reverse</button>
    </div>
  );
}

function Trigger({ children }: { children: ReactElement<{ title?: string }> }) {
  return cloneElement(children, { title: 'from the parent' });
}

export function Slotted() {
  const ref = useRef<HTMLButtonElement>(null);
  const [title, setTitle] = useState('');
  return (
    <Trigger>
      {/* @trace slot */}
      <button ref={ref} onClick={() => setTitle(ref.current!.title)}>
        Slot {title}
      </button>
    </Trigger>
  );
}
