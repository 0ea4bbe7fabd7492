// The formats, and writing them to files. `-` stands for standard output.
import type { FoldedSequence } from '../formats/folded.js';
import { formatStructures } from '../formats/write.js';
import type { AlignedFamily } from '../model/result.js';

export { checkOutput, writeText } from '../io/output.js';
export * from './batch.js';
export * from './formats.js';

/** Writes each sequence's dot plot into `folder` as `NAME_dp.ps`, as RNAfold does. None replaces one of `inputs`. */
export async function writeDotPlots(
  folder: string,
  sequences: readonly FoldedSequence[],
  inputs: readonly string[] = [],
): Promise<void> {
  const { OutputFolder } = await import('../batch/output.js');
  const files = new OutputFolder(folder, 'dot-plot', inputs);
  for (const one of sequences)
    await files.write(files.reserve({ id: one.name, file: { folder: '' } }), formatStructures([one], 'dot-plot'));
}

/**
 * Writes alignments as `batch` does: to one file, or into a folder with a file for each `id`. A name that ends in
 * `.json` gets JSON, and any other Stockholm. None of `inputs` is overwritten.
 */
export async function writeAlignments(
  output: string,
  alignments: readonly AlignedFamily[],
  inputs: readonly string[] = [],
): Promise<void> {
  const { writeFamilies } = await import('../batch/output.js');
  return writeFamilies(output, alignments, /\.json(\.gz)?$/i.test(output) ? 'json' : 'stockholm', inputs);
}
