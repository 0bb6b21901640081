'use client';

import { useState } from 'react';
import { TracingMarker } from 'tracemark/react';
import { Slow } from '../../components/delays';
import { placeOrder } from './actions';

const STEPS = [
  { title: 'Basket', text: 'One bag of each coffee.', action: 'To delivery' },
  { title: 'Delivery', text: 'By bicycle, on Friday.', action: 'To payment' },
  { title: 'Payment', text: 'With the card on file.', action: 'Pay' },
];

export function Checkout() {
  const [step, setStep] = useState(0);
  const [paid, setPaid] = useState<string>();

  async function advance() {
    if (step < STEPS.length - 1) setStep(step + 1);
    else setPaid(await placeOrder());
  }

  return (
    <>
      <TracingMarker name="checkout" flow done={paid !== undefined}>
        {paid ? (
          <section>Thank you. You paid {paid}.</section>
        ) : (
          <Step key={step} {...STEPS[step]} onNext={advance} />
        )}
      </TracingMarker>
      <Slow key={step} where="outside" />
    </>
  );
}

function Step({ title, text, action, onNext }: (typeof STEPS)[number] & { onNext(): void }) {
  return (
    <section>
      <h2>{title}</h2>
      <p>
        {text}
        <Slow where="inside" />
      </p>
      <button onClick={onNext}>{action}</button>
    </section>
  );
}
