// A part: a whole family, or some of its stretches that can be solved on their own. It is kept as bytes, which
// kernel/part.ts lays out, and is copied into the kernel for each round.
import type { Fields } from '../wasm/struct.js';
import type { BlocksKernel } from './instance.js';
import { DECISION, SIZES, TRIANGLE } from './layout.js';
import { Meter } from './work.js';

export type Decision = Fields<typeof DECISION>;

export interface Part {
  readonly sizes: Fields<typeof SIZES>;
  /** All that never changes. */
  readonly graph: Uint8Array;
  /** The multipliers: the shares of the matches, and the dualized triangles. */
  readonly shares: Uint8Array;
  readonly triangles: Uint8Array;
  readonly decisions: readonly Decision[];
}

export const NO_TRIANGLES = new Uint8Array(0);

export function countOfTriangles({ triangles }: Part): number {
  return triangles.length / TRIANGLE.bytes;
}

/** The kernel of one search, and the part that is open in it. What is allocated there lasts until the next is opened. */
export class Workspace {
  readonly meter = new Meter();
  private opened?: Part;
  private shares = 0;

  constructor(readonly kernel: BlocksKernel) {}

  /** Releases all above the kernel's floor, the open part too. */
  clear(): void {
    this.kernel.reset();
    this.opened = undefined;
  }

  open(part: Part): void {
    const { kernel } = this;
    const { decisions } = part;
    this.clear();
    const [graph, triangles] = [kernel.put(part.graph), kernel.put(part.triangles)];
    const decided = kernel.allocate(decisions.length * DECISION.bytes);
    decisions.forEach((decision, at) => kernel.write(decided + at * DECISION.bytes, DECISION, decision));
    this.shares = kernel.put(part.shares);
    kernel.exports.openPart(graph, this.shares, triangles, countOfTriangles(part), decided, decisions.length);
    this.opened = part;
  }

  /** Runs `read` on the part, which is opened unless it is open, and releases what that allocates. */
  reading<Result>(part: Part, read: (kernel: BlocksKernel) => Result): Result {
    if (part !== this.opened) this.open(part);
    const { top } = this.kernel;
    const result = read(this.kernel);
    this.kernel.top = top;
    return result;
  }

  /** The open part with its multipliers as they now are, given where its triangles lie. It stays open. */
  saved(part: Part, triangles: number): Part {
    const { kernel, shares } = this;
    return (this.opened = {
      ...part,
      shares: kernel.bytesAt(shares, part.shares.length),
      triangles: kernel.bytesAt(triangles, kernel.exports.triangleCount() * TRIANGLE.bytes),
    });
  }

  /** Lays a part out by `plan`, and copies it out once it is built. */
  planned(plan: (address: number) => number): () => Part {
    const { kernel } = this;
    const graph = kernel.top;
    const end = plan(graph);
    kernel.reach(end);
    const [shares, triangles] = [kernel.exports.builtShares() >>> 0, kernel.exports.builtTriangles() >>> 0];
    return () => ({
      sizes: kernel.read(graph, SIZES),
      graph: kernel.u8.slice(graph, shares),
      shares: kernel.u8.slice(shares, triangles),
      triangles: kernel.u8.slice(triangles, end),
      decisions: [],
    });
  }
}
