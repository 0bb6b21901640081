'use client';

import { createContext, use, useState, type ReactNode } from 'react';

const INITIAL = { inside: 10, outside: 30 };
const Delays = createContext(INITIAL);

export const useDelays = () => use(Delays);

/** Two dials, to see what a marker counts and what it does not. */
export function DelayControls({ children }: { children: ReactNode }) {
  const [delays, setDelays] = useState(INITIAL);
  return (
    <Delays value={delays}>
      <fieldset>
        <legend>Planted delays, in milliseconds</legend>
        {(['inside', 'outside'] as const).map((where) => (
          <label key={where}>
            Work {where} the markers{' '}
            <input
              type="number"
              name={where}
              value={delays[where]}
              onChange={({ target }) =>
                setDelays({ ...delays, [where]: Math.min(Number(target.value), 1000) })
              }
            />
          </label>
        ))}
      </fieldset>
      {children}
    </Delays>
  );
}

export function Slow({ where }: { where: keyof typeof INITIAL }) {
  const ms = useDelays()[where];
  block(ms);
  return (
    <small>
      {ms} ms of work {where} the markers
    </small>
  );
}

function block(ms: number) {
  const end = performance.now() + ms;
  while (performance.now() < end);
}
