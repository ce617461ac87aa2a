// The leave-one-out connected set: the firms stay connected whichever one worker is left out.
import { ConnectedSets } from '../fixed-effects/connected-sets';
import { moversOf, rowsOfWorker, type Matches, type Movers } from './matches';

/** Why a worker is out. A worker who is in has 0. */
export const FATES = { disconnected: 1, bridging: 2, cutOff: 3, oneRow: 4 } as const;

/** Gives this fate to the workers outside the connected set with most firms; between equals, that with most rows. */
function keepLargest(matches: Matches, fates: Uint8Array, fate: number): void {
  const { starts, firms, sizes, firmCount } = matches;
  const sets = new ConnectedSets(firmCount);
  const rows = new Float64Array(firmCount);
  for (let worker = 0; worker < fates.length; worker++) {
    for (let match = starts[worker]; !fates[worker] && match < starts[worker + 1]; match++) {
      sets.join(firms[match], firms[starts[worker]]);
      rows[firms[match]] += sizes[match];
    }
  }
  const [setFirms, setRows] = [new Float64Array(firmCount), new Float64Array(firmCount)];
  for (let firm = 0; firm < firmCount; firm++) {
    setFirms[sets.find(firm)] += rows[firm] > 0 ? 1 : 0;
    setRows[sets.find(firm)] += rows[firm];
  }
  let best = sets.find(0);
  for (let firm = 1; firm < firmCount; firm++) {
    const set = sets.find(firm);
    if ((setFirms[set] - setFirms[best] || setRows[set] - setRows[best]) > 0) best = set;
  }
  for (let worker = 0; worker < fates.length; worker++) {
    const present = !fates[worker] && starts[worker] < starts[worker + 1];
    if (present && sets.find(firms[starts[worker]]) !== best) fates[worker] = fate;
  }
}

/** The graph of firms, numbered first, and movers. Node v has the neighbours from starts[v] up to starts[v + 1]. */
function graphOf({ starts, firms, firmCount }: Movers): { starts: Int32Array; neighbours: Int32Array } {
  const bounds = new Int32Array(firmCount + starts.length);
  for (const firm of firms) bounds[firm + 1]++;
  for (let firm = 0; firm < firmCount; firm++) bounds[firm + 1] += bounds[firm];
  const next = bounds.slice(0, firmCount);
  const neighbours = new Int32Array(2 * firms.length);
  neighbours.set(firms, firms.length);
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    bounds[firmCount + mover + 1] = firms.length + starts[mover + 1];
    for (let match = starts[mover]; match < starts[mover + 1]; match++)
      neighbours[next[firms[match]]++] = firmCount + mover;
  }
  return { starts: bounds, neighbours };
}

/**
 * The workers that are articulation points, by Hopcroft and Tarjan's search: below such a one is a firm from which no
 * edge leads higher. A worker with one firm joins nothing, so only movers are searched. Those that are in are connected.
 */
function bridgingWorkers(
  movers: Movers,
  { starts, neighbours }: ReturnType<typeof graphOf>,
  fates: Uint8Array,
): number[] {
  const { firmCount, workers } = movers;
  const first = workers.findIndex((worker) => !fates[worker]);
  if (first < 0) return [];
  const [reached, highest, path] = [0, 1, 2].map(() => new Int32Array(starts.length - 1));
  const next = starts.slice();
  const bridging = new Set<number>();
  let clock = 0;
  path[0] = movers.firms[movers.starts[first]];
  reached[path[0]] = highest[path[0]] = ++clock;
  for (let depth = 0; depth >= 0;) {
    const node = path[depth];
    if (next[node] < starts[node + 1]) {
      const other = neighbours[next[node]++];
      if (other >= firmCount && fates[workers[other - firmCount]]) continue;
      if (reached[other]) highest[node] = Math.min(highest[node], reached[other]);
      else reached[(path[++depth] = other)] = highest[other] = ++clock;
    } else if (--depth >= 0) {
      const parent = path[depth];
      highest[parent] = Math.min(highest[parent], highest[node]);
      if (parent >= firmCount && highest[node] >= reached[parent]) bridging.add(workers[parent - firmCount]);
    }
  }
  return [...bridging];
}

/** Each worker's fate, and how many movers there were before and are after. */
export function pruneWorkers(matches: Matches): {
  fates: Uint8Array;
  moversBefore: number;
  moversAfter: number;
} {
  const fates = new Uint8Array(matches.starts.length - 1);
  const movers = moversOf(matches);
  const graph = graphOf(movers);
  keepLargest(matches, fates, FATES.disconnected);
  for (let bridging; (bridging = bridgingWorkers(movers, graph, fates)).length > 0;) {
    for (const worker of bridging) fates[worker] = FATES.bridging;
    keepLargest(matches, fates, FATES.cutOff);
  }
  for (let worker = 0; worker < fates.length; worker++)
    if (!fates[worker] && rowsOfWorker(matches, worker) === 1) fates[worker] = FATES.oneRow;
  const moversAfter = movers.workers.reduce((count, worker) => count + Number(!fates[worker]), 0);
  return { fates, moversBefore: movers.workers.length, moversAfter };
}
