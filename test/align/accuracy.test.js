// The floors of the accuracy table, by the independent judge.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasProgram, hasShared, mlara, scratch, shared } from '../support/environment.js';
import { judged } from '../support/judge.js';

function expectFloors(figures, floors) {
  for (const [name, floor] of Object.entries(floors)) expect(figures[name], name).toBeGreaterThanOrEqual(floor);
}

test.skipIf(!hasShared() || !hasProgram('python3')).each([
  ['bralibase/k2-below50', { compalign: 0.785, by_family: 0.71 }],
  ['bralibase/k2-upto40', { compalign: 0.75 }],
  ['bralibase/k10-below60', { compalign: 0.795 }],
  ['rfam/test-k2', { compalign: 0.76, structure_f1: 0.715 }],
  ['rfam/test-k8', { compalign: 0.84, structure_f1: 0.8 }],
])('%s reaches %j', (set, floors) => {
  const [reference, aligned] = [shared(`data/${set}.sto`), join(scratch(), 'aligned.sto')];
  expect(mlara(['batch', reference, '-o', aligned]).status).toBe(0);
  expectFloors(judged('judge.py', reference, aligned), floors);
});

test.skipIf(!hasShared() || !hasProgram('python3')).each([
  ['flanked', [], { compalign: 0.795, structure_f1: 0.73 }],
  ['flanked', ['--trim'], { extent_f1: 0.9 }],
  ['genomic', [], { compalign: 0.8, structure_f1: 0.77 }],
  [
    'dirty',
    ['--adjust-direction', '--drop-unrelated'],
    { compalign: 0.82, structure_f1: 0.78, members_found: 0.98 },
    0.15,
  ],
])('wild/test-%s with %j reaches %j', (set, flags, floors, intruders = 0) => {
  const [cases, aligned] = [shared(`data/wild/test-${set}`), join(scratch(), 'aligned.sto')];
  expect(mlara(['batch', `${cases}.in.sto`, '-o', aligned, ...flags]).status).toBe(0);
  const figures = judged('judge_wild.py', 'parts', `${cases}.ref.sto`, aligned);
  expectFloors(figures, floors);
  expect(figures.intruders).toBeLessThanOrEqual(intruders);
});

test.skipIf(!hasShared() || !hasProgram('python3'))('half of the crossing pairs of wild/test-knots are found', () => {
  const [reference, aligned] = [shared('data/wild/test-knots.sto'), join(scratch(), 'aligned.sto')];
  expect(mlara(['batch', reference, '-o', aligned]).status).toBe(0);
  expectFloors(judged('judge_wild.py', 'knots', reference, aligned), { knot_f1: 0.5 });
});

test.skipIf(!hasShared())('clean sets of eight are rarely warned of, turned or dropped', () => {
  const run = (...flags) =>
    JSON.parse(mlara(['batch', shared('data/rfam/test-k8.sto'), '-f', 'json', ...flags]).stdout);
  const families = run();
  expect(families.filter(({ warnings }) => warnings).length).toBeLessThanOrEqual(0.05 * families.length);
  const untouched = run('--adjust-direction', '--drop-unrelated').flatMap(({ rows }) =>
    rows.filter(({ belonging }) => belonging.strand === '+'),
  );
  expect(untouched.length).toBeGreaterThanOrEqual(0.99 * families.flatMap(({ rows }) => rows).length);
});
