import { closeSync, openSync, readSync } from 'node:fs';
import { unreadable } from './reader';

/** Bytes on disk or in memory. It can be sent to another thread. */
export type Source = { size: number } & ({ path: string } | { bytes: Uint8Array });

export const inMemory = (bytes: Uint8Array): Source => ({ bytes, size: bytes.length });

const changedWhileRead = () =>
  unreadable('it changed while it was being read. Wait until it is saved, and try again.');

/** Gives a buffer of a wanted length. */
export type Allocator = (length: number) => Buffer;

/** Hands out the same memory each time, so that a long file leaves no garbage. */
export function reusedBuffer(): Allocator {
  let buffer = Buffer.alloc(0);
  return (length) => {
    if (buffer.length < length) buffer = Buffer.allocUnsafeSlow(Math.ceil(1.25 * length));
    return buffer.subarray(0, length);
  };
}

/** The bytes from `start` up to `end`, or up to the source's end. */
export function readRange(source: Source, start: number, end: number, allocate = reusedBuffer()): Buffer {
  const length = Math.min(end, source.size) - start;
  if ('bytes' in source) return Buffer.from(source.bytes.buffer, source.bytes.byteOffset + start, length);
  const buffer = allocate(length);
  const file = openSync(source.path, 'r');
  try {
    for (let done = 0, count; done < length; done += count) {
      count = readSync(file, buffer, done, length - done, start + done);
      if (count === 0) throw changedWhileRead();
    }
  } finally {
    closeSync(file);
  }
  return buffer;
}
