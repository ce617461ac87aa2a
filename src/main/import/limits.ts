// Refusals of a file that is too large. Each comes before the memory is taken.
import { getHeapStatistics } from 'node:v8';
import { DOUBLE, requireMemory } from '@compute/memory/budget';
import type { Runtime } from '@compute/runtime';
import { MAX_ROWS, MAX_UNPACKED_BYTES, MAX_VARIABLES } from '@shared/limits';
import { bytesInWords, countInWords } from '@shared/wording';
import { unreadable } from './reader';

const SMALLER_COPY = 'Save a copy with only the rows and variables that you need.';

export const tooLargeUnpacked = () =>
  unreadable(`it unpacks to more than ${bytesInWords(MAX_UNPACKED_BYTES)}. ${SMALLER_COPY}`);

export function requireBytes(bytes: number, runtime?: Runtime): void {
  requireMemory(runtime?.memory, bytes, 'it', SMALLER_COPY);
}

/** `held` is what the reader keeps in memory beside the columns, in bytes. */
export function requireShape(rows: number, columns: number, runtime?: Runtime, held = 0): void {
  if (columns > MAX_VARIABLES) {
    throw unreadable(
      `it has ${countInWords(columns, 'variable')}, and the limit is ${MAX_VARIABLES.toLocaleString('en-US')}. ${SMALLER_COPY}`,
    );
  }
  if (rows > MAX_ROWS)
    throw unreadable(
      `it has more rows than the limit of ${MAX_ROWS.toLocaleString('en-US')}. ${SMALLER_COPY}`,
    );
  requireBytes(DOUBLE * rows * columns + held, runtime);
}

/** A string's header, and its places in the lists that hold it while it is read. */
const BYTES_PER_WORD = 64;

export const wordBytes = (words: string[]): number =>
  words.reduce((total, word) => total + BYTES_PER_WORD + word.length, 0);

/** Strings live on a thread's heap, which has a limit of its own however much memory there is. */
export function requireTextRoom(bytes: number, runtime?: Runtime): void {
  const room = Math.min(getHeapStatistics().heap_size_limit, runtime?.memory?.bytes ?? Infinity);
  if (bytes <= room) return;
  throw unreadable(
    `its distinct texts need about ${bytesInWords(bytes)} of memory, and there is room for ${bytesInWords(room)}. Leave out free text, or replace long ids by numbers.`,
  );
}
