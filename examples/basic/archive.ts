import type { Article } from './search-index.js';

const SYLLABLES = 'ba co de fi gu ka lo ma ne pi ra so ti vu'.split(' ');
const ARTICLES_PER_SHELF = 8;
const WORDS_PER_ARTICLE = 4000;

/** Makes up a shelf of articles, the same each time, and gzips it. */
// @trace track=Archive props=shelf
export async function packShelf(shelf: number): Promise<Blob> {
  let seed = shelf + 1;
  const syllable = () => SYLLABLES[(seed = (seed * 48271) % 2147483647) % SYLLABLES.length];
  const articles = Array.from({ length: ARTICLES_PER_SHELF }, (_, index) => ({
    id: shelf * ARTICLES_PER_SHELF + index,
    text: Array.from(
      { length: WORDS_PER_ARTICLE },
      () => syllable() + syllable() + syllable(),
    ).join(' '),
  }));
  const json = new Blob([JSON.stringify(articles)]).stream();
  return new Response(json.pipeThrough(new CompressionStream('gzip'))).blob();
}

// @trace track=Archive color=primary-dark props=packed.size
export async function unpackShelf(packed: Blob): Promise<Article[]> {
  return new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).json();
}
