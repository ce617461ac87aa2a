// The models tried so far. Their errors are kept while there is room, and found again where there is not.
import { dot, rowOf } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import { UserError } from '@shared/errors';
import { isTie } from '../compare/compare';
import { deleteClusterErrors, refitWork, type ClusterProducts } from './errors';
import { keyOf, type Proposal } from './plan';
import { fitModel, type Model, type Space } from './space';

/** Some minutes of work. */
const MAX_WORK = 3e11;

function requireAffordable(work: number): void {
  if (work <= MAX_WORK) return;
  throw new UserError(
    'search-too-large',
    'With this many clusters and coefficients, the search would take too long. Try fewer models, or absorb large factors as fixed effects.',
  );
}

export interface Candidate extends Proposal, Model {
  ccv: number;
  unidentified: boolean;
  errors?: Float64Array;
}

export class Scoreboard {
  /** How many candidates' errors fit in memory at once. */
  readonly capacity: number;
  private readonly tried = new Map<string, Candidate>();

  constructor(
    private readonly space: Space,
    private readonly products: ClusterProducts,
    private readonly runtime: Runtime,
  ) {
    this.capacity = Math.max(2, Math.floor(products.room / products.offsets[products.offsets.length - 1]));
  }

  async score(proposals: Proposal[]): Promise<number[]> {
    requireAffordable(proposals.length * refitWork(this.products));
    const fresh: Candidate[] = [];
    const candidates = proposals.map((proposal) => {
      const key = keyOf(proposal);
      const known = this.tried.get(key);
      if (known) return known;
      const candidate = {
        ...proposal,
        ...fitModel(this.space, proposal.terms, this.products.fixed),
        ccv: NaN,
        unidentified: false,
      };
      this.tried.set(key, candidate);
      fresh.push(candidate);
      return candidate;
    });
    const record = (candidate: Candidate, errors: Float64Array) => {
      candidate.ccv = dot(errors, errors);
      if (this.tried.size <= this.capacity) candidate.errors = errors;
    };
    let generalWork = 0;
    await this.visit(fresh, record, (work) => requireAffordable((generalWork += work)));
    return candidates.map(({ ccv }) => ccv);
  }

  /** Best first; of those that tie, the one tried first. */
  ranked(): Candidate[] {
    return [...this.tried.values()].sort((a, b) => (isTie(a.ccv, b.ccv) ? 0 : a.ccv - b.ccv));
  }

  /** Hands over each candidate's errors, in order. */
  async visit(
    candidates: Candidate[],
    use: (candidate: Candidate, errors: Float64Array) => void,
    allow?: (work: number) => void,
  ): Promise<void> {
    for (let start = 0; start < candidates.length; start += this.capacity) {
      const batch = candidates.slice(start, start + this.capacity);
      const lacking = batch.filter(({ errors }) => !errors);
      const found =
        lacking.length > 0 && (await deleteClusterErrors(this.products, lacking, this.runtime, allow));
      let next = 0;
      for (const candidate of batch) {
        if (candidate.errors) use(candidate, candidate.errors);
        else if (found) {
          candidate.unidentified = found.unidentified[next] === 1;
          use(candidate, rowOf(found.errors, next++));
        }
      }
    }
  }
}
