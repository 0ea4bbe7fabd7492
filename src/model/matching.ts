// Maximum weight matching in a general graph. Canonical base pairs join a purine to a pyrimidine, so nearly every
// component is bipartite and goes to the sparse Hungarian method; the others go to the cubic blossom algorithm.
// The package `edmonds-blossom` is the same code, but writes three globals.
import blossom from 'edmonds-blossom-fixed';

export type Edge = readonly [u: number, v: number, weight: number];

/** The heaviest set of edges that share no vertex. Weights are positive integers; no edge is given twice. */
export function maximumWeightMatching(vertices: number, edges: readonly Edge[]): Edge[] {
  if (!matcher || matcher.capacity < Math.max(vertices, edges.length))
    matcher = new Matcher(2 * Math.max(vertices, edges.length));
  return matcher.match(vertices, edges);
}

/** An edge in a flat list: its two vertices and its weight. */
export const EDGE_WORDS = 3;

/** By vertex: the weights of its heaviest edge, or `TAKEN`, and of its second heaviest. Kept between calls. */
let heaviest = new Int32Array(0);
const TAKEN = -1;

/**
 * The weight of that matching for the first `count` edges of a flat list, which is overwritten. An edge that outweighs
 * its heaviest rivals at both ends together is in a best matching, and that settles nearly all base pairs.
 */
export function matchingWeight(vertices: number, edges: Int32Array, count: number): number {
  if (heaviest.length < 2 * vertices) heaviest = new Int32Array(4 * vertices);
  let weight = 0;
  for (let end = EDGE_WORDS * count; end > 0;) {
    rankEdges(edges, end);
    const taken = takeDominant(edges, end);
    weight += taken;
    end = dropTaken(edges, end);
    if (taken > 0) continue;
    const rest: Edge[] = [];
    for (let at = 0; at < end; at += EDGE_WORDS) rest.push([edges[at], edges[at + 1], edges[at + 2]]);
    return maximumWeightMatching(vertices, rest).reduce((sum, edge) => sum + edge[2], weight);
  }
  return weight;
}

function rankEdges(edges: Int32Array, end: number): void {
  const ranked = heaviest;
  for (let at = 0; at < end; at += EDGE_WORDS) {
    ranked[2 * edges[at]] = ranked[2 * edges[at] + 1] = 0;
    ranked[2 * edges[at + 1]] = ranked[2 * edges[at + 1] + 1] = 0;
  }
  for (let at = 0; at < end; at += EDGE_WORDS) {
    for (let side = 0; side < 2; side++) {
      const first = 2 * edges[at + side];
      ranked[first + 1] = Math.max(ranked[first + 1], Math.min(ranked[first], edges[at + 2]));
      ranked[first] = Math.max(ranked[first], edges[at + 2]);
    }
  }
}

function takeDominant(edges: Int32Array, end: number): number {
  const ranked = heaviest;
  let taken = 0;
  for (let at = 0; at < end; at += EDGE_WORDS) {
    const u = 2 * edges[at],
      v = 2 * edges[at + 1],
      weight = edges[at + 2];
    if (ranked[u] !== weight || ranked[v] !== weight || weight < ranked[u + 1] + ranked[v + 1]) continue;
    ranked[u] = ranked[v] = TAKEN;
    taken += weight;
  }
  return taken;
}

/** Returns the list's new end. */
function dropTaken(edges: Int32Array, end: number): number {
  let kept = 0;
  for (let at = 0; at < end; at += EDGE_WORDS) {
    if (heaviest[2 * edges[at]] === TAKEN || heaviest[2 * edges[at + 1]] === TAKEN) continue;
    for (let word = 0; word < EDGE_WORDS; word++) edges[kept++] = edges[at + word];
  }
  return kept;
}

/** Kept between calls, since allocating its arrays takes longer than a typical matching. */
let matcher: Matcher | undefined;

/** Edge e is the arcs 2e and 2e + 1, one from each end. */
class Matcher {
  private readonly firstArc: Int32Array;
  private readonly nextArc: Int32Array;
  private readonly head: Int32Array;
  private readonly weight: Float64Array;
  /** 1 or -1, and 0 while unknown. */
  private readonly side: Int8Array;
  /** The matched arc that leaves each vertex, or -1. */
  private readonly matched: Int32Array;
  private readonly potential: Float64Array;
  /** The length and the last arc of the shortest alternating path to each vertex in `queue`. */
  private readonly distance: Float64Array;
  private readonly entered: Int32Array;
  private readonly queue: Int32Array;
  private readonly component: Int32Array;

  constructor(readonly capacity: number) {
    const integers = (count = capacity): Int32Array => new Int32Array(count);
    [this.firstArc, this.matched, this.entered, this.queue, this.component] = [
      integers(),
      integers(),
      integers(),
      integers(),
      integers(),
    ];
    [this.nextArc, this.head] = [integers(2 * capacity), integers(2 * capacity)];
    [this.weight, this.potential] = [new Float64Array(capacity), new Float64Array(capacity)];
    this.distance = new Float64Array(capacity).fill(Infinity);
    this.side = new Int8Array(capacity);
  }

  match(vertices: number, edges: readonly Edge[]): Edge[] {
    const { firstArc, nextArc, head, side, matched } = this;
    for (let vertex = 0; vertex < vertices; vertex++) {
      firstArc[vertex] = matched[vertex] = -1;
      side[vertex] = this.potential[vertex] = 0;
    }
    for (let arc = 0; arc < 2 * edges.length; arc++) {
      const edge = edges[arc >> 1];
      const tail = edge[arc & 1];
      head[arc ^ 1] = tail;
      nextArc[arc] = firstArc[tail];
      firstArc[tail] = arc;
      this.weight[arc >> 1] = edge[2];
    }
    const matching: Edge[] = [];
    for (let vertex = 0; vertex < vertices; vertex++) {
      if (side[vertex] === 0 && firstArc[vertex] >= 0) this.matchComponent(vertex);
      if (matched[vertex] >= 0 && head[matched[vertex]] > vertex) matching.push(edges[matched[vertex] >> 1]);
    }
    return matching;
  }

  private matchComponent(root: number): void {
    const { firstArc, nextArc, head, side, component } = this;
    let size = 1;
    let bipartite = true;
    component[0] = root;
    side[root] = 1;
    for (let at = 0; at < size; at++) {
      const vertex = component[at];
      for (let arc = firstArc[vertex]; arc >= 0; arc = nextArc[arc]) {
        if (side[head[arc]] === side[vertex]) bipartite = false;
        if (side[head[arc]] !== 0) continue;
        side[head[arc]] = -side[vertex];
        component[size++] = head[arc];
      }
    }
    if (!bipartite) return this.matchByBlossoms(component.subarray(0, size));
    for (let at = 0; at < size; at++) if (side[component[at]] > 0) this.augment(component[at]);
  }

  private matchByBlossoms(component: Int32Array): void {
    const { firstArc, nextArc, head } = this;
    const number = new Map(Array.from(component, (vertex, at) => [vertex, at]));
    const arcs: number[] = [];
    for (const vertex of component)
      for (let arc = firstArc[vertex]; arc >= 0; arc = nextArc[arc]) if (arc % 2 === 0) arcs.push(arc);
    const end = (arc: number): number => number.get(head[arc]) ?? 0;
    const edges = arcs.map((arc): [number, number, number] => [end(arc ^ 1), end(arc), this.weight[arc >> 1]]);
    const mate = blossom(edges);
    arcs.forEach((arc, at) => mate[edges[at][0]] === edges[at][1] && this.join(arc));
  }

  private join(arc: number): void {
    this.matched[this.head[arc ^ 1]] = arc;
    this.matched[this.head[arc]] = arc ^ 1;
  }

  /** Follows the shortest alternating path from `root` to a free vertex, or to one whose potential runs out. */
  private augment(root: number): void {
    const { head, matched, potential, distance, queue } = this;
    let limit = 0;
    let last = -1;
    let length = this.scan(root, 0, 0);
    for (let settled = 0; settled < length; settled++) {
      const vertex = this.settleNearest(settled, length);
      if (distance[vertex] >= limit) break;
      const mate = matched[vertex] < 0 ? -1 : head[matched[vertex]];
      const ending = distance[vertex] + (mate < 0 ? 0 : potential[mate]);
      if (ending < limit) last = vertex;
      limit = Math.min(limit, ending);
      if (mate >= 0) length = this.scan(mate, distance[vertex], length);
    }
    for (let at = 0; at < length; at++) {
      const vertex = queue[at];
      const change = Math.max(0, limit - distance[vertex]);
      potential[vertex] += change;
      if (matched[vertex] >= 0) potential[head[matched[vertex]]] -= change;
      distance[vertex] = Infinity;
    }
    potential[root] = -limit;
    if (last >= 0 && matched[last] >= 0) matched[head[matched[last]]] = -1;
    while (last >= 0) {
      const arc = this.entered[last];
      const left = matched[head[arc ^ 1]];
      this.join(arc);
      last = left < 0 ? -1 : head[left];
    }
  }

  /** Relaxes the arcs of a vertex of the first side, and returns the queue's new length. */
  private scan(vertex: number, reached: number, length: number): number {
    const { head, potential, distance } = this;
    for (let arc = this.firstArc[vertex]; arc >= 0; arc = this.nextArc[arc]) {
      const other = head[arc];
      const through = reached + potential[vertex] + potential[other] - this.weight[arc >> 1];
      if (through >= distance[other]) continue;
      if (distance[other] === Infinity) this.queue[length++] = other;
      distance[other] = through;
      this.entered[other] = arc;
    }
    return length;
  }

  private settleNearest(settled: number, length: number): number {
    const { queue, distance } = this;
    let nearest = settled;
    for (let at = settled + 1; at < length; at++) if (distance[queue[at]] < distance[queue[nearest]]) nearest = at;
    const vertex = queue[nearest];
    queue[nearest] = queue[settled];
    return (queue[settled] = vertex);
  }
}
