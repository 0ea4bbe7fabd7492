// A small family with a pseudoknot, confidence, a history, and markup in its names.
export const NAMES = [
  '<script>window.hit=1</script>',
  '</script><img/src=x/onerror=window.hit=1>',
  `a&b"c'd<!--`,
  '名前-é',
];

const ROWS = ['GGCAGCAAGCCAAGC-AA', 'GACAGCAAGUCAAGC-AA', 'GCUAGUAAAGCAAACUAA', 'GGCAGCAAACCAAGC-AA'];

export const family = {
  id: '<b>knot</b> & "co"',
  status: 'optimal',
  score: 12.5,
  bound: 12.5,
  structure: '(((.AA..)))..aa...',
  confidence: '****99**875****3**',
  rows: ROWS.map((aligned, at) => ({
    name: NAMES[at],
    aligned,
    confidence: [...aligned].map((x, i) => (x === '-' ? '.' : '****99**875****3**'[i])).join(''),
  })),
  history: [
    { iteration: 0, score: 10, bound: Infinity },
    { iteration: 1, score: 11, bound: 15 },
    { iteration: 9, score: 12.5, bound: 12.5 },
  ],
};

/** The same between flanks of `length` columns, which could pair with each other and with it. */
export function flanked(length) {
  const between = (text, left = '.', right = left) => left.repeat(length) + text + right.repeat(length);
  return {
    rows: family.rows.map(({ name, aligned }) => ({ name, aligned: between(aligned, 'G', 'C') })),
    structure: between(family.structure),
    consensusColumns: between('x'.repeat(family.structure.length)),
  };
}
