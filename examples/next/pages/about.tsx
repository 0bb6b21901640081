import { COFFEES } from '../lib/catalog';

// @trace track=Server
export async function getServerSideProps() {
  return { props: { count: COFFEES.length } };
}

// @trace
export default function About({ count }: { count: number }) {
  return (
    <main style={{ font: '16px/1.5 system-ui', maxWidth: '44rem', margin: '2rem auto' }}>
      <h1>About</h1>
      {/* @trace story */}
      <p>We roast {count} coffees, and serve this page from the Pages Router.</p>
      <a href="/">Back to the shop</a>
    </main>
  );
}
