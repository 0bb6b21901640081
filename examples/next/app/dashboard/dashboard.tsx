'use client';

import { Slow } from '../../components/delays';
import { Orders } from './orders';
import { UserPanel } from './user-panel';

const BAGS_SOLD = { Huila: 84, Guji: 61, Nyeri: 37 };

export function Dashboard() {
  return (
    <>
      {/* @trace dashboard */}
      <div>
        <Sales />
        <UserPanel />
        <Orders />
      </div>
      <Slow where="outside" />
    </>
  );
}

function Sales() {
  return (
    <section>
      <h2>Bags sold</h2>
      {Object.entries(BAGS_SOLD).map(([name, bags]) => (
        // @trace "bar ${name}" color=secondary
        <p key={name}>
          <meter max={100} value={bags} /> {name}
        </p>
      ))}
      <Slow where="inside" />
    </section>
  );
}
