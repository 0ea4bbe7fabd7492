// Speed beside the peers. Every peer runs with its own defaults, on one thread.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './bench.js';
import { alignmentsOf, seedOf, someRows, writeRecords, writeScratch, writeUnaligned } from './inputs.js';
import { measure, mlara, peer, ratio, time, timeAndRatio } from './measure.js';
import { everyNth, fixed, printTable } from './report.js';

const PAIRS = 'bralibase/k2-below50.sto';
/** Runs a command twice at once, which shows what two cores give where nothing is shared and nothing waits. */
const SIDE_BY_SIDE = '"$@" >/dev/null & "$@" && wait $!';

export async function startup(bench: Bench): Promise<void> {
  const input = writeUnaligned(bench, 'two.fa', someRows(await seedOf(bench, 'RF00005'), 2).rows);
  const [bare, own] = await measure(bench, [[process.execPath, '-e', '0'], mlara('align', input)], 7 * bench.runs);
  const extra = fixed(1000 * ((own.seconds ?? NaN) - (bare.seconds ?? NaN)), 0, ' ms');
  printTable(
    'Start-up',
    ['input', 'mlara', '`node -e 0`', 'difference'],
    [['two tRNAs', time(own), time(bare), extra]],
  );
}

export async function align(bench: Bench): Promise<void> {
  const rows = [];
  for (const name of ['5s-40.fa', 'trna-100.fa', 'rnasep-10.fa']) {
    const input = join(bench.data, 'speed', name);
    const [own, classic, ...peers] = await measure(bench, [
      mlara('align', input, '--threads', '1'),
      mlara('align', input, '--threads', '1', '--scoring', 'classic'),
      peer(bench, 'lara', '-i', input, '-j', '1'),
      peer(bench, 'mlocarna', input, '--threads', '1', '--tgtdir', 'mlocarna.out'),
      peer(bench, 'dafs', input),
      peer(bench, 'probcons-RNA', input),
      peer(bench, 'mafft', '--localpair', '--maxiterate', '1000', '--quiet', input),
    ]);
    rows.push([
      name,
      time(own),
      ...peers.map((other) => timeAndRatio(other, own)),
      time(classic),
      ratio(peers[0], classic),
    ]);
  }
  const header = [
    'input',
    'mlara',
    'LaRA 2, before T-Coffee',
    'mlocarna',
    'DAFS',
    'probcons-RNA',
    'MAFFT L-INS-i',
    'mlara, classic',
    'LaRA 2 over classic',
  ];
  printTable('From FASTA to alignment on one thread', header, rows);
}

export async function fold(bench: Bench): Promise<void> {
  const rows = [];
  for (const name of ['ssu-2.fa', 'rnasep-10.fa']) {
    const input = join(bench.data, 'speed', name);
    const [own, other] = await measure(bench, [
      mlara('fold', input, '-f', 'json', '--threads', '1'),
      peer(bench, 'RNAfold', '-p', '-i', input),
    ]);
    rows.push([name, time(own), timeAndRatio(other, own)]);
  }
  printTable('Folding on one thread', ['input', 'mlara fold', '`RNAfold -p`'], rows);
}

export async function threads(bench: Bench): Promise<void> {
  const sets = everyNth(await alignmentsOf(bench, 'rfam/test-k8.sto'), bench.every);
  const jobs = {
    'align the tRNA seed': ['align', writeUnaligned(bench, 'seed.fa', (await seedOf(bench, 'RF00005')).rows)],
    [`batch of ${sets.length} sets of 8`]: ['batch', writeRecords(bench, 'sets.sto', sets), '-o', '-'],
  };
  const rows = [];
  for (const [name, args] of Object.entries(jobs)) {
    const [alone, shared] = ['1', '2'].map((count) => mlara(...args, '--threads', count));
    const [one, two, twins] = await measure(bench, [alone, shared, ['sh', '-c', SIDE_BY_SIDE, 'sh', ...alone]]);
    const ceiling = ratio(one, { ...twins, seconds: twins.seconds && twins.seconds / 2 });
    const same = readFileSync(one.output).equals(readFileSync(two.output)) ? 'yes' : 'NO';
    rows.push([name, time(one), time(two), ratio(one, two), ceiling, one.failure ?? two.failure ?? same]);
  }
  printTable(
    'Two threads against one',
    ['job', 'one thread', 'two threads', 'speed-up', 'two processes', 'same bytes'],
    rows,
  );
}

export async function pairs(bench: Bench): Promise<void> {
  const cases = everyNth(await alignmentsOf(bench, PAIRS), bench.every);
  const calls = cases.map(({ rows }, at) => {
    rows.forEach((row, side) => writeUnaligned(bench, `pair-${at}-${side}.fa`, [row]));
    return `locarna pair-${at}-0.fa pair-${at}-1.fa\n`;
  });
  const [own, other] = await measure(bench, [
    mlara('batch', writeRecords(bench, 'pairs.sto', cases), '-o', '-', '--threads', '1'),
    peer(bench, 'locarna') && ['sh', '-e', writeScratch(bench, 'locarna.sh', calls.join(''))],
  ]);
  const row = [`${cases.length} pairs of ${PAIRS}`, time(own), timeAndRatio(other, own)];
  printTable('Many pairs on one thread', ['input', 'mlara batch', '`locarna` on each pair'], [row]);
}
