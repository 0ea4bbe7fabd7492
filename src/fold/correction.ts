// Fitted corrections to an energy model. Measured energies say how RNA folds in a test tube; corrected ones say better
// which pairs its family conserves.
import type { LoopEnergies } from './ensemble.js';
import { TABLES, type TableName } from './loop-energies.js';

/** In hundredths of a kcal/mol. A table's energies are scaled and then shifted; a short list of shifts is repeated. */
export interface Correction {
  readonly tables: Readonly<Record<TableName, { readonly scale: number; readonly shifts: readonly number[] }>>;
  readonly multiUnpaired: number;
}

const latest = new WeakMap<LoopEnergies, { correction: Correction; energies: LoopEnergies }>();

export function corrected(measured: LoopEnergies, correction?: Correction): LoopEnergies {
  if (!correction) return measured;
  const known = latest.get(measured);
  if (known?.correction === correction) return known.energies;
  const tables = TABLES.map((name, number) => {
    const { scale, shifts } = correction.tables[name];
    const table = measured.tables[number].slice();
    for (let at = 0; at < table.length; at++) table[at] = scale * table[at] + shifts[at % shifts.length];
    return table;
  });
  const energies = { ...measured, tables, multiUnpaired: measured.multiUnpaired + correction.multiUnpaired };
  latest.set(measured, { correction, energies });
  return energies;
}
