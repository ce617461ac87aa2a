import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { ByteCursor } from '../byte-cursor';
import { unreadable } from '../reader';

export const damaged = (detail: string) => unreadable(`it is damaged (${detail}). Save it again from Stata.`);

/** Adds Stata's text fields and tags. */
export class Cursor extends ByteCursor {
  /** Whether some text was not UTF-8, and was taken as Windows-1252. */
  guessedEncoding = false;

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
