import type { FamilyName } from './names';

export interface LikelihoodExtra {
  likelihood: {
    family: FamilyName;
    offset: string | null;
    /** The terms that have no estimate because separated rows were dropped. */
    separatedTerms: string[];
    /** The terms whose estimates include the effect of one of those, if there are any. */
    entangledTerms?: string[];
  };
}
