// A worker thread of the pool.
import { parentPort, workerData } from 'node:worker_threads';
import { serialRunner, type Runner } from '../model/runner.js';
import { shareSlabs } from '../model/slab.js';
import { reserveFreely } from '../wasm/memory.js';
import { runFamily, type FamilySettings, type FamilyTask } from './family-task.js';
import { JOBS } from './jobs.js';
import { runItems, takeItems, type MapRequest, type Reply, type Request, type WorkerSetup } from './protocol.js';

const { isUnlimited, memory } = workerData as WorkerSetup;
if (isUnlimited) reserveFreely();
const runner: Runner = { ...serialRunner, room: { bytes: memory, threads: 1 } };

const aborter = new AbortController();
let settings: FamilySettings = {};
let tasks = Promise.resolve();

function map(request: MapRequest): void {
  const job = JOBS.find(({ name }) => name === request.job);
  if (!job) throw new Error(`no job is named ${request.job}`);
  for (let items = takeItems(request); items; items = takeItems(request)) {
    parentPort?.postMessage(runItems(request, items, (item) => job.run(request.context as never, item), true));
  }
}

/** After an abort, the running task returns its best so far, and those not yet begun return nothing. */
async function task(id: number, input: FamilyTask): Promise<void> {
  settings = input.settings ?? settings;
  shareSlabs(false);
  const results = aborter.signal.aborted ? [] : [await runFamily(input.sequences, settings, aborter.signal, runner)];
  parentPort?.postMessage({ id, first: 0, results } satisfies Reply);
}

parentPort?.on('message', (request: Request) => {
  if (request.kind === 'map') map(request);
  else if (request.kind === 'abort') aborter.abort();
  else tasks = tasks.then(() => task(request.id, request.input as FamilyTask));
});
