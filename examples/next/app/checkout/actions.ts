'use server';

import { Cart } from '../../lib/cart';
import { COFFEES, euros, pause } from '../../lib/catalog';

// @trace track=Server
export async function placeOrder() {
  await pause(60);
  return euros(new Cart(COFFEES.map(({ cents }) => cents)).total());
}
