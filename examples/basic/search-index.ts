export interface Article {
  id: number;
  text: string;
}

// @trace track=Index color=secondary
export class SearchIndex {
  readonly #articlesByWord = new Map<string, Set<number>>();

  add({ id, text }: Article): void {
    for (const word of tokenize(text)) {
      this.#articlesByWord.set(word, (this.#articlesByWord.get(word) ?? new Set<number>()).add(id));
    }
  }

  // @trace "search ${query}" color=tertiary tooltip="Finds the nearest word, then its articles"
  search(query: string): { word: string; articles: number } {
    const word = this.#nearestWord(query);
    return { word, articles: this.#articlesByWord.get(word)?.size ?? 0 };
  }

  #nearestWord(query: string): string {
    const ranked = [...this.#articlesByWord.keys()].map((word) => ({
      word,
      distance: editDistance(query, word),
    }));
    return ranked.reduce((best, next) => (next.distance < best.distance ? next : best)).word;
  }
}

// @trace track=Index
function tokenize(text: string): string[] {
  return text.toLowerCase().match(/\p{L}+/gu) ?? [];
}

// Called thousands of times: all calls count, and the slow ones alone go on the timeline.
// @trace track=Index min=0.5
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}
