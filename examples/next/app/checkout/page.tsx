import { DelayControls } from '../../components/delays';
import { Checkout } from './checkout';

export default function CheckoutPage() {
  return (
    <>
      <h1>Checkout</h1>
      <DelayControls>
        <Checkout />
      </DelayControls>
    </>
  );
}
