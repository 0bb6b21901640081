import { connection } from 'next/server';
import { Suspense } from 'react';
import { work } from '../work';
import { Controls } from './controls';

async function Streamed() {
  await connection();
  await new Promise((resolve) => setTimeout(resolve, 300));
  return <p id="streamed">{await work('streamed')}</p>;
}

// @trace
export default function Home() {
  async function act() {
    'use server';
    return work('action');
  }
  return (
    <>
      <Controls act={act} />
      <Suspense>
        <Streamed />
      </Suspense>
    </>
  );
}
