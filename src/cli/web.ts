// `mlara web`: the aligner as one HTML file. The build makes the page, and no other command reads it.
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../index.js';
import { addOutputOption, writeResult, type SharedOptions } from './shared.js';

const EXAMPLES = `
Examples:
  mlara web -o mlara.html`;

function run(options: Pick<SharedOptions, 'output'>): Promise<void> {
  if (options.output === undefined && process.stdout.isTTY)
    throw new InputError('name a file for the page, as in "mlara web -o mlara.html", and open it in a browser');
  return writeResult(readFileSync(new URL('./web.html', import.meta.url)), options);
}

export function addWeb(program: Command): void {
  const command = program
    .command('web')
    .summary('write the aligner as one HTML page, for a browser')
    .description('Write the aligner as one HTML file. It works offline, from a disk or from any static host.');
  addOutputOption(command, '-o, --output <file>', 'write to this file instead of standard output')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
