// Sequences as vectors of the short words that they hold: a measure of likeness that needs no alignment.

const DIMENSIONS = 256;
/** Words of this length just fill the dimensions. Among longer sequences they would all be common. */
const SHORT = { word: 4, sequence: 300 };
const LONG_WORD = 7;

export function wordLengthFor(codes: readonly Uint8Array[]): number {
  return codes.some(({ length }) => length > SHORT.sequence) ? LONG_WORD : SHORT.word;
}

function unit(vector: Float32Array): Float32Array {
  const norm = Math.sqrt(dot(vector, vector)) || 1;
  for (let at = 0; at < DIMENSIONS; at++) vector[at] /= norm;
  return vector;
}

/** A unit vector of word counts. Long words are hashed, with signs so that collisions cancel. */
export function wordVector(codes: Uint8Array, wordLength: number): Float32Array {
  const vector = new Float32Array(DIMENSIONS);
  for (let i = 0, word = 0; i < codes.length; i++) {
    word = ((word << 2) | (codes[i] & 3)) & ((1 << (2 * wordLength)) - 1);
    const hash = Math.imul(word, 0x9e3779b1);
    if (wordLength === SHORT.word) vector[word]++;
    else vector[hash >>> 24] += hash & 0x800000 ? 1 : -1;
  }
  return unit(vector);
}

export function dot(x: Float32Array, y: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < DIMENSIONS; at++) sum += x[at] * y[at];
  return sum;
}

export function centre(members: Iterable<number>, vectors: readonly Float32Array[]): Float32Array {
  const sum = new Float32Array(DIMENSIONS);
  for (const member of members) for (let at = 0; at < DIMENSIONS; at++) sum[at] += vectors[member][at];
  return unit(sum);
}
