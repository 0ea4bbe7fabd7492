// Points that the alignment of two long sequences all but surely passes: the best chain of words that both hold, and round
// which they agree far more than by chance.
import { bisector } from 'd3-array';
import { AMBIGUOUS } from '../model/sequence.js';

export type Point = readonly [i: number, j: number];

interface Link {
  readonly point: Point;
  readonly before?: Link;
}

const byEnd = bisector(({ point }: Link) => point[1]);

const WORD = 8;
/** A word counts if so many bases of the window round it are equal. By chance that is one word in a million. */
const WINDOW = 64;
const LEAST_EQUAL = 40;
/** A commoner word lies in a repeat. */
const MOST_PLACES = 16;

/** Calls `visit` with each word that has no ambiguous base, and the position after it. */
function eachWord(codes: Uint8Array, visit: (word: number, end: number) => void): void {
  for (let i = 0, word = 0, clear = 0; i < codes.length; i++) {
    word = ((word << 2) | (codes[i] & 3)) & (4 ** WORD - 1);
    clear = codes[i] === AMBIGUOUS ? 0 : clear + 1;
    if (clear >= WORD) visit(word, i + 1);
  }
}

function equalAround(a: Uint8Array, b: Uint8Array, i: number, j: number): number {
  let equal = 0;
  const [from, to] = [-Math.min(i, j, (WINDOW + WORD) / 2), Math.min(a.length - i, b.length - j, (WINDOW - WORD) / 2)];
  for (let step = from; step < to; step++) equal += Number(a[i + step] === b[j + step] && a[i + step] !== AMBIGUOUS);
  return equal;
}

/** Rising in both sequences. A point lies after so many residues of each. */
export function sharedWords(a: Uint8Array, b: Uint8Array): Point[] {
  const [latest, places] = [new Int32Array(4 ** WORD), new Int32Array(4 ** WORD)];
  const earlier = new Int32Array(b.length + 1);
  eachWord(b, (word, j) => {
    earlier[j] = latest[word];
    latest[word] = j;
    places[word]++;
  });
  // Patience sorting: for each length the chain that ends earliest in `b`. The places of a word come falling.
  const chains: Link[] = [];
  eachWord(a, (word, i) => {
    for (let j = places[word] > MOST_PLACES ? 0 : latest[word]; j > 0; j = earlier[j]) {
      if (equalAround(a, b, i, j) < LEAST_EQUAL) continue;
      const length = byEnd.left(chains, j);
      chains[length] = { point: [i, j], before: chains[length - 1] };
    }
  });
  const points: Point[] = [];
  for (let link: Link | undefined = chains.at(-1); link; link = link.before) points.push(link.point);
  return points.reverse();
}
