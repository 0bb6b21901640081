import { euros, loadCoffees } from '../lib/catalog';

// @trace
export default async function Home() {
  return (
    <>
      <h1>This week’s coffees</h1>
      <p>
        Open the Performance panel, press Record and use a page. The server and the page each get a
        group of tracks.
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
