import type { Dataset } from '@shared/data';
import type { Problem } from '@shared/errors';

/** The file in pieces, and what the format could not keep. */
export type DataWriter = (dataset: Dataset) => { chunks: Iterable<string | Uint8Array>; notices: Problem[] };
