import type { FamilyName } from '@shared/families';

export interface LikelihoodExtra {
  likelihood: {
    family: FamilyName;
    offset: string | null;
    /** The terms that have no estimate because separated rows were dropped. */
    separatedTerms: string[];
  };
}
