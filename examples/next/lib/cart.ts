import { trace } from 'tracemark';

export class Cart {
  constructor(private readonly prices: number[]) {}

  @trace
  total() {
    return this.prices.reduce((sum, cents) => sum + cents, this.shipping());
  }

  @trace('shipping', { color: 'tertiary' })
  shipping() {
    return this.prices.length >= 3 ? 0 : 490;
  }
}
