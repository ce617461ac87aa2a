import { unreadable } from './reader';

/** What a compressed file may grow to. */
export const MAX_DECOMPRESSED_BYTES = 4 * 2 ** 30;

export const tooLargeUnpacked = () =>
  unreadable(
    `it unpacks to more than ${MAX_DECOMPRESSED_BYTES / 2 ** 30} GB. Save a copy with only the variables that you need.`,
  );
