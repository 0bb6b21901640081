export interface Coffee {
  name: string;
  notes: string;
  cents: number;
}

export const COFFEES: Coffee[] = [
  { name: 'Huila', notes: 'Red apple and caramel', cents: 1150 },
  { name: 'Guji', notes: 'Jasmine and peach', cents: 1400 },
  { name: 'Nyeri', notes: 'Blackcurrant and lime', cents: 1325 },
];

export const euros = (cents: number) => `€${(cents / 100).toFixed(2)}`;

/** Stands in for a database or a payment service. */
export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

// @trace track=Data
export async function loadCoffees() {
  'use cache';
  await pause(40);
  return COFFEES;
}
