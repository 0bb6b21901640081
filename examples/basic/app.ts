// A small search engine that runs in Node and in browsers.
import { mark } from 'tracemark';
import { packShelf, unpackShelf } from './archive.js';
import { SearchIndex } from './search-index.js';

// @trace "load shelf ${shelf}"
async function loadShelf(index: SearchIndex, shelf: number): Promise<void> {
  const articles = await unpackShelf(await packShelf(shelf));
  for (const article of articles) index.add(article);
}

// @trace
export async function main(): Promise<string[]> {
  const index = new SearchIndex();
  for (const shelf of [0, 1, 2]) await loadShelf(index, shelf);
  mark('index ready', { color: 'tertiary' });
  return ['banana', 'tomato', 'radio'].map((query) => {
    const { word, articles } = index.search(query);
    return `"${query}" is nearest to "${word}", which is in ${articles} articles`;
  });
}
