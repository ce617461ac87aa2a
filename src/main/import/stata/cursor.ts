import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { unreadable } from '../reader';

export const damaged = (detail: string) => unreadable(`it is damaged (${detail}). Save it again from Stata.`);

/** Reads through a Stata file. Every read is checked against its end, so a false size allocates nothing. */
export class Cursor {
  readonly view: DataView;
  offset = 0;
  littleEndian = true;
  /** Whether some text was not UTF-8, and was taken as Windows-1252. */
  guessedEncoding = false;

  constructor(readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Returns the offset of the bytes passed over. */
  skip(length: number): number {
    if (length > this.remaining) {
      throw unreadable('it ends too early, so it was probably cut off. Copy or download it again.');
    }
    this.offset += length;
    return this.offset - length;
  }

  unsigned(size: number): number {
    return this.unsignedAt(this.skip(size), size);
  }

  unsignedAt(offset: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++)
      value = 256 * value + this.bytes[offset + (this.littleEndian ? size - 1 - i : i)];
    return value;
  }

  text(width: number): string {
    return this.textAt(this.skip(width), width);
  }

  /** Text in a field of `width` bytes, which a zero byte ends early. */
  textAt(offset: number, width: number): string {
    let end = offset;
    let bits = 0;
    while (end < offset + width && this.bytes[end] !== 0) bits |= this.bytes[end++];
    if (bits < 0x80) return this.bytes.toString('latin1', offset, end);
    const field = this.bytes.subarray(offset, end);
    if (isUtf8(field)) return field.toString();
    this.guessedEncoding = true;
    return iconv.decode(field, 'windows-1252');
  }

  /** `count` fields of `width` bytes, each read from its offset. */
  list<T>(count: number, width: number, read: (offset: number) => T): T[] {
    const start = this.skip(count * width);
    return Array.from({ length: count }, (_, i) => read(start + i * width));
  }

  accept(tag: string): boolean {
    const found = this.bytes.toString('latin1', this.offset, this.offset + tag.length) === tag;
    if (found) this.offset += tag.length;
    return found;
  }

  expect(tag: string): void {
    if (this.accept(tag)) return;
    this.skip(tag.length);
    throw damaged(`${tag} is not where it should be`);
  }

  section<T>(name: string, read: () => T): T {
    this.expect(`<${name}>`);
    const content = read();
    this.expect(`</${name}>`);
    return content;
  }
}
