import { Suspense } from 'react';
import { cachedGreeting } from './cached';
import { Counter } from './counter';
import { Rows, Slotted } from './elements';
import { onlyComment } from './only-comment';
import { plain } from './plain';
import { Prices } from './prices';

export default async function Cases() {
  const signature = 'from the closure';
  plain();
  // @trace
  const greeting = await cachedGreeting('Ada');

  // @trace
  async function inlineAction(form: FormData) {
    'use server';
    console.log(`action got ${form.get('note')} ${signature}`);
  }

  return (
    <>
      <p id="values">
        {onlyComment()} {greeting} {new Prices().double(4)}
      </p>
      <form action={inlineAction}>
        <input name="note" defaultValue="a note" />
        <button>Send</button>
      </form>
      <Suspense>
        <Counter />
        <Rows />
        <Slotted />
      </Suspense>
    </>
  );
}
