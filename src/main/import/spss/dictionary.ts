// The records of an SPSS system file that come before its data. Text stays in bytes: the encoding is stated last.
import { ByteCursor } from '../byte-cursor';
import { unreadable } from '../reader';

export const damaged = (detail: string) => unreadable(`it is damaged (${detail}). Save it again from SPSS.`);

export interface Variable {
  shortName: Buffer;
  /** 0 for a number, and else the bytes of a text. */
  width: number;
  /** Its first 8-byte slot in a row. */
  slot: number;
  format: number;
  label?: Buffer;
  /** User-missing values, 8 bytes each. With `missingRange`, the first two are the ends of a range. */
  missing: Buffer[];
  missingRange: boolean;
  valueLabels: [value: Buffer, label: Buffer][];
}

export interface Dictionary {
  compression: number;
  /** −1 where the file does not say. */
  rows: number;
  bias: number;
  slots: number;
  weightSlot: number;
  variables: Variable[];
  /** The extension records, by subtype. */
  extensions: Map<number, Buffer>;
}

const padded = (length: number, unit: number): number => Math.ceil(length / unit) * unit;

export function readDictionary(cursor: ByteCursor): Dictionary {
  if (!/^\$FL[23]/.test(cursor.take(64).toString('latin1')))
    throw unreadable('it is not an SPSS data file. Check its extension.');
  cursor.littleEndian = cursor.bytes[cursor.skip(4)] !== 0;
  const [, compression, weightSlot, rows] = [0, 1, 2, 3].map(() => cursor.integer());
  const bias = cursor.view.getFloat64(cursor.skip(8), cursor.littleEndian);
  cursor.skip(84);
  const dictionary: Dictionary = {
    compression,
    rows,
    bias,
    slots: 0,
    weightSlot: weightSlot - 1,
    variables: [],
    extensions: new Map(),
  };
  for (let type = cursor.integer(); type !== 999; type = cursor.integer()) {
    if (type === 2) readVariable(cursor, dictionary);
    else if (type === 3) readValueLabels(cursor, dictionary.variables);
    else if (type === 6) cursor.skip(80 * cursor.integer());
    else if (type === 7)
      dictionary.extensions.set(cursor.integer(), cursor.take(cursor.integer() * cursor.integer()));
    else throw damaged(`it has a record of unknown type ${type}`);
  }
  cursor.skip(4);
  if (dictionary.variables.length === 0) throw unreadable('it has no variables. Choose another file.');
  dictionary.variables.forEach(({ slot, width }, index) => {
    const next = dictionary.variables[index + 1]?.slot ?? dictionary.slots;
    if (width < 0 || next - slot !== Math.max(1, Math.ceil(width / 8)))
      throw damaged('a variable does not fit its place');
  });
  return dictionary;
}

function readVariable(cursor: ByteCursor, dictionary: Dictionary): void {
  const [width, hasLabel, missingCount, format] = [0, 1, 2, 3, 4].map(() => cursor.integer());
  const shortName = cursor.take(8);
  const labelLength = hasLabel ? cursor.integer() : 0;
  const label = cursor.take(padded(labelLength, 4)).subarray(0, labelLength);
  if (Math.abs(missingCount) > 3 || missingCount === -1)
    throw damaged('a variable has too many missing values');
  const missing = Array.from({ length: Math.abs(missingCount) }, () => cursor.take(8));
  const slot = dictionary.slots++;
  // A width of −1 continues the text before it.
  if (width === -1) return;
  dictionary.variables.push({
    shortName,
    width,
    slot,
    format: (format >> 16) & 0xff,
    label,
    missing,
    missingRange: missingCount < 0,
    valueLabels: [],
  });
}

function readValueLabels(cursor: ByteCursor, variables: Variable[]): void {
  const labels: Variable['valueLabels'] = [];
  for (let left = cursor.integer(); left > 0; left--) {
    const value = cursor.take(8);
    const length = cursor.unsigned(1);
    labels.push([value, cursor.take(padded(length + 1, 8) - 1).subarray(0, length)]);
  }
  if (cursor.integer() !== 4) throw damaged('value labels belong to no variable');
  const slots = new Set(cursor.list(cursor.integer(), 4, (offset) => cursor.unsignedAt(offset, 4) - 1));
  for (const variable of variables) if (slots.has(variable.slot)) variable.valueLabels = labels;
}

/** Texts over 8 bytes keep their value labels (subtype 21) and missing values (22) in extension records. */
export function readLongTextExtras(
  { extensions }: Dictionary,
  littleEndian: boolean,
  find: (name: Buffer) => Variable | undefined,
): void {
  for (const subtype of [21, 22]) {
    const cursor = new ByteCursor(extensions.get(subtype) ?? Buffer.alloc(0));
    cursor.littleEndian = littleEndian;
    const field = (): Buffer => cursor.take(cursor.integer());
    while (cursor.remaining > 0) {
      const variable = find(field());
      if (subtype === 21) {
        cursor.skip(4);
        const labels: Variable['valueLabels'] = [];
        for (let left = cursor.integer(); left > 0; left--) labels.push([field(), field()]);
        if (variable) variable.valueLabels = labels;
        continue;
      }
      const count = cursor.unsigned(1);
      const length = cursor.integer();
      for (let index = 0; index < count; index++) {
        // Some writers repeat the length before each value.
        if (index > 0 && cursor.remaining >= 4 + length && cursor.unsignedAt(cursor.offset, 4) === length)
          cursor.skip(4);
        const value = cursor.take(length);
        variable?.missing.push(value);
      }
    }
  }
}
