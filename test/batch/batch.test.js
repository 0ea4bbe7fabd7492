// The file logic of a batch, around an aligner that only pads its rows.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { runBatch } from '../../src/batch/batch.js';
import { refusal } from '../formats/support.js';
import { scratch } from '../support/environment.js';

const record = (id, rows = 'a ACGU\nb AC-U\n') => `# STOCKHOLM 1.0\n#=GF ID ${id}\n${rows}//\n`;
const records = (count) => Array.from({ length: count }, (_, k) => record(`f${k + 1}`)).join('');

function padder(onFamily = () => undefined) {
  return async function* (families) {
    for await (const family of families) {
      const { id, sequences } = family;
      onFamily(id);
      const rows = sequences.map(({ name, residues }) => ({ name, aligned: residues.padEnd(8, '-') }));
      yield id === 'crash'
        ? { family, error: new Error('out of memory'), seconds: 0 }
        : { family, result: { status: 'bounded', ending: 'budget', score: -1, bound: 2, rows }, seconds: 0.5 };
    }
  };
}

/** A scratch folder with the given files. Paths in `run`, `read` and `list` are relative to it. */
function setUp(contents) {
  const root = scratch();
  const at = (name) => name && join(root, name);
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  const read = (name) => readFileSync(at(name), 'utf8');
  return {
    at,
    read,
    ids: (name) => [...read(name).matchAll(/^#=GF ID (.*)/gm)].map((match) => match[1]),
    list: (name = '.') => readdirSync(at(name), { recursive: true }).sort(),
    run: (inputs, { aligner = padder(), settings = {}, ...options }) =>
      runBatch(inputs.map(at), aligner, settings, { ...options, output: at(options.output), table: at(options.table) }),
  };
}

test('bad families fail by themselves, in their place in the table', async () => {
  const { run, ids, read, list, at } = setUp({
    'a.sto':
      record('ragged', 'a AC\nb A\n') +
      record('=one') +
      '# STOCKHOLM 1.0\n#=GF ID open\na A\n' +
      record('crash') +
      record('two'),
    'b.fa': '>p\nMKLEEFQ\n',
    'c.sto.gz': gzipSync(records(1)).subarray(0, 20),
    'd.fa': '>x\nAC\n',
  });
  const summary = await run(['a.sto', 'b.fa', 'c.sto.gz', 'd.fa', 'e.fa'], { output: 'out.sto', table: 'out.csv' });
  expect(summary).toEqual({ aligned: 3, failed: 6, faults: 1, resumed: 0, finished: true });
  expect(ids('out.sto')).toEqual(['=one', 'two', 'd']);
  expect(
    read('out.csv')
      .replaceAll(`${at('.')}/`, '')
      .split('\n'),
  ).toEqual([
    'index,id,file,sequences,columns,status,score,bound,time_seconds,error,dropped,warnings,ending',
    expect.stringMatching(/^1,ragged,a.sto,,,failed,,,,"a.sto:4: not an alignment/),
    "2,'=one,a.sto,2,8,bounded,-1,2,0.5,,,,budget",
    expect.stringMatching(/^3,open,a.sto,,,failed,,,,"a.sto:13: the record has no closing/),
    '4,crash,a.sto,2,,failed,,,0,out of memory,,,',
    '5,two,a.sto,2,8,bounded,-1,2,0.5,,,,budget',
    expect.stringMatching(/^6,b,b.fa,.*looks like protein/),
    '7,c,c.sto.gz,,,failed,,,,c.sto.gz: the gzip data is truncated,,,',
    '8,d,d.fa,1,8,bounded,-1,2,0.5,,,,budget',
    '9,e,e.fa,,,failed,,,,e.fa: no such file or folder,,,',
    '',
  ]);
  expect(list()).toEqual(['a.sto', 'b.fa', 'c.sto.gz', 'd.fa', 'out.csv', 'out.sto']);
});

test('when every family fails, an older output stays', async () => {
  const { run, read } = setUp({ 'a.fa': '', 'out.sto': 'old' });
  expect((await run(['a.fa'], { output: 'out.sto' })).failed).toBe(1);
  expect(read('out.sto')).toBe('old');
});

test('a folder gives each case once, and the output folder mirrors it', async () => {
  const fasta = '>a\nAC\n';
  const { run, list, ids, at } = setUp({
    'in/k2/x.raw.fa': fasta,
    'in/k2/x.ref.fa': fasta,
    'in/k2/y.ref.fa': fasta,
    'in/k3/x.raw.fa': fasta,
    'in/plain': fasta,
    'in/README': '> a quote',
    'in/notes.txt': 'To do',
    'in/.hidden.fa': fasta,
  });
  symlinkSync(at('in'), at('in/k2/circle'));
  const warnings = [];
  await run(['in'], { output: 'out.sto', onWarning: (message) => warnings.push(message) });
  expect(ids('out.sto')).toEqual(['x', 'y', 'x', 'plain']);
  expect(warnings).toEqual([expect.stringMatching(/notes.txt: passed over/)]);
  for (let again = 0; again < 2; again++)
    await run(['in'], { output: 'in/aligned', format: 'fasta', table: 'in/aligned/all.csv' });
  expect(list('in/aligned')).toEqual(['all.csv', 'k2', 'k2/x.fa', 'k2/y.fa', 'k3', 'k3/x.fa', 'plain.fa']);
});

test('names neither leave the output folder, nor collide, nor replace an input', async () => {
  const names = [
    '../up',
    '/etc/x',
    '..',
    '.hidden',
    '-rf',
    'a/b',
    'a\\b',
    'A_b',
    'a_b_2',
    'NUL',
    'é'.repeat(300),
    'in',
    'link',
  ];
  const { run, list, read, ids, at } = setUp({
    'out/in.sto': names.map((name) => record(name)).join(''),
    outside: 'old',
  });
  symlinkSync(at('outside'), at('out/link.sto'));
  await run(['out/in.sto'], { output: 'out' });
  const stems = [
    '__up',
    '_etc_x',
    '_',
    '_hidden',
    '_rf',
    'a_b',
    'a_b_2',
    'A_b_3',
    'a_b_2_2',
    '_NUL',
    'é'.repeat(100),
    'in_2',
    'link',
  ];
  expect(stems.map((stem) => ids(`out/${stem}.sto`))).toEqual(names.map((name) => [name]));
  expect(list()).toHaveLength(names.length + 3);
  expect([read('outside'), ids('out/in.sto')]).toEqual(['old', names]);
});

test.each([
  [{ output: 'in/a.fa' }, /would replace an input/],
  [{ output: 'out.sto', table: 'in/a.fa' }, /would replace an input/],
  [{ output: 'in' }, /the output folder is also an input/],
  [{ output: 'out.fa', format: 'fasta' }, /a fasta file holds one family/],
  [{ output: 'out.sto', format: 'nexus' }, /the format must be one of/],
  [{ output: 'out.sto', shard: { index: 0, count: 2 } }, /a shard must be/],
  [{ resume: true }, /--resume needs -o/],
])('%j is refused', async (options, cause) => {
  const { run, list } = setUp({ 'in/a.fa': '>a\nAC\n' });
  expect(await refusal(run(['in'], options))).toMatch(cause);
  expect(list()).toEqual(['in', 'in/a.fa']);
});

test('JSON is one list, which a batch reads again', async () => {
  const { run, read, ids } = setUp({ 'in.sto': records(3) });
  await run(['in.sto'], { output: 'out.json', format: 'json' });
  expect(JSON.parse(read('out.json')).map(({ id }) => id)).toEqual(['f1', 'f2', 'f3']);
  await run(['out.json'], { output: 'again.sto' });
  expect(ids('again.sto')).toEqual(['f1', 'f2', 'f3']);
});

test('shards part the families, and agree on the names in a shared folder', async () => {
  const { run, ids, list, read } = setUp({ 'in.sto': records(3) + record('f1') });
  const parts = [];
  for (const index of [1, 2, 3]) {
    await run(['in.sto'], { output: 'part.sto', shard: { index, count: 3 } });
    parts.push(ids('part.sto'));
    await run(['in.sto'], { output: 'out', shard: { index, count: 3 } });
  }
  expect(parts).toEqual([['f1', 'f1'], ['f2'], ['f3']]);
  expect(list('out')).toEqual(['f1.sto', 'f1_2.sto', 'f2.sto', 'f3.sto']);
  await run(['in.sto'], { output: 'part.sto', shard: { index: 5, count: 5 } });
  expect(read('part.sto')).toBe('');
});

describe('resuming', () => {
  const input = record('f1') + record('bad', 'a AC\nb A\n') + record('f3') + record('f4') + record('f5');

  /** Runs until the family `id` is under way. */
  async function interrupt({ run }, id, options) {
    const aborter = new AbortController();
    const aligner = padder((current) => current === id && aborter.abort());
    expect((await run(['in.sto'], { ...options, aligner, signal: aborter.signal })).finished).toBe(false);
  }

  test('families that end behind a slow one are kept, and all comes out in input order', async () => {
    const { run, read } = setUp({ 'in.sto': input });
    await run(['in.sto'], { output: 'whole.sto', table: 'whole.csv' });
    const aborter = new AbortController();
    async function* firstNeverEnds(families, isOrdered) {
      expect(isOrdered).toBe(false);
      for await (const aligned of padder()(families)) if (aligned.family.id !== 'f1') yield aligned;
      aborter.abort();
    }
    const [aligned, reported] = [[], []];
    const options = { output: 'out.sto', table: 'out.csv', resume: true, onFamily: ({ id }) => reported.push(id) };
    await run(['in.sto'], { ...options, aligner: firstNeverEnds, signal: aborter.signal });
    expect(reported).toEqual([]);
    const { resumed } = await run(['in.sto'], { ...options, aligner: padder((id) => aligned.push(id)) });
    expect([resumed, aligned, reported]).toEqual([4, ['f1'], ['f1', 'bad', 'f3', 'f4', 'f5']]);
    expect([read('out.sto'), read('out.csv')]).toEqual([read('whole.sto'), read('whole.csv')]);
  });

  test("wherever the journal is cut, the result is an unbroken run's, and only what was lost is aligned again", async () => {
    const folder = setUp({ 'in.sto': input });
    const { run, read, at, list } = folder;
    await run(['in.sto'], { output: 'whole.sto', table: 'whole.csv' });
    const options = { output: 'out.sto', table: 'out.csv', resume: true };
    await interrupt(folder, 'f5', options);
    expect(list()).toEqual(['.out.sto.journal', 'in.sto', 'whole.csv', 'whole.sto']);
    const journal = read('.out.sto.journal');
    const ends = [...journal.matchAll(/\n/g)].map(({ index }) => index + 1);
    for (const cut of [0, ...ends.flatMap((end) => [end - 20, end - 1, end])]) {
      writeFileSync(at('.out.sto.journal'), journal.slice(0, cut));
      const aligned = [];
      await run(['in.sto'], { ...options, aligner: padder((id) => aligned.push(id)) });
      const kept = Math.max(0, ends.filter((end) => end <= cut).length - 1);
      expect(aligned).toEqual(['f1', 'bad', 'f3', 'f4', 'f5'].slice(kept).filter((id) => id !== 'bad'));
      expect([read('out.sto'), read('out.csv')]).toEqual([read('whole.sto'), read('whole.csv')]);
      expect(existsSync(at('.out.sto.journal'))).toBe(false);
    }
  });

  test('a journal of another version resumes with a warning, whatever settings that are off have been added', async () => {
    const folder = setUp({ 'in.sto': input });
    const resume = async (edit) => {
      await interrupt(folder, 'f4', { output: 'out.sto', settings: { exact: true } });
      writeFileSync(folder.at('.out.sto.journal'), edit(folder.read('.out.sto.journal')));
      const warnings = [];
      const settings = { added: false, exact: true, unset: undefined };
      const options = { output: 'out.sto', resume: true, settings, onWarning: (text) => warnings.push(text) };
      expect((await folder.run(['in.sto'], options)).resumed).toBe(3);
      return warnings;
    };
    expect(await resume((text) => text)).toEqual([]);
    expect(await resume((text) => text.replace(/"version":"[^"]*"/, '"version":"0.1.7"'))).toEqual([
      expect.stringContaining('begun by mlara version 0.1.7'),
    ]);
  });

  test('a folder is completed, files that went missing included', async () => {
    const folder = setUp({ 'in.sto': input });
    await interrupt(folder, 'f4', { output: 'out' });
    rmSync(folder.at('out/f1.sto'));
    expect(await folder.run(['in.sto'], { output: 'out', resume: true })).toMatchObject({
      aligned: 4,
      failed: 1,
      resumed: 3,
    });
    expect(folder.list('out')).toEqual(['f1.sto', 'f3.sto', 'f4.sto', 'f5.sto']);
  });

  test.each([
    ['other settings', input, { settings: { exact: true } }],
    ['another format', input, { format: 'json' }],
    ['another shard', input, { shard: { index: 1, count: 2 } }],
    ['a changed residue', input.replace('ACGU', 'ACGA'), {}],
    ['a further family', input + record('f6'), {}],
  ])('%s is refused, and the journal is kept', async (_, changed, options) => {
    const folder = setUp({ 'in.sto': input });
    await interrupt(folder, 'f4', { output: 'out.sto' });
    const journal = folder.read('.out.sto.journal');
    writeFileSync(folder.at('in.sto'), changed);
    expect(await refusal(folder.run(['in.sto'], { output: 'out.sto', resume: true, ...options }))).toMatch(
      /other options or input/,
    );
    expect(folder.read('.out.sto.journal')).toBe(journal);
    expect((await folder.run(['in.sto'], { output: 'out.sto', ...options })).resumed).toBe(0);
  });
});
