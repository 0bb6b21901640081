import { euros, loadCoffees } from '../lib/catalog';

// @trace
export default async function Home() {
  return (
    <>
      <h1>This week’s coffees</h1>
      <p>
        Record in the Performance panel of DevTools while you click around, and look at the groups
        “tracemark” and “tracemark server”.
      </p>
      {/* @trace shelf */}
      <Shelf format={euros} />
    </>
  );
}

async function Shelf({ format }: { format: (cents: number) => string }) {
  const coffees = await loadCoffees();
  return coffees.map(({ name, notes, cents }) => (
    <section key={name}>
      <h2>{name}</h2>
      {notes}, {format(cents)}
    </section>
  ));
}
