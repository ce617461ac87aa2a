import type { Problem } from '@shared/errors';
import { briefList } from '@shared/wording';

/** Fills in empty column names and numbers repeated ones. A name that is in the file never goes to another column. */
export function uniqueNames(header: string[], notices: Problem[]): string[] {
  const written = header.map((name) => name.trim().replace(/\s+/g, ' ').normalize());
  const reserved = new Set(written);
  const given = new Set<string>();
  const changes: string[] = [];
  const names = written.map((original, index) => {
    const base = original || `column${index + 1}`;
    let name = base;
    for (let n = 2; given.has(name) || (name !== original && reserved.has(name)); n++) name = `${base}_${n}`;
    if (name !== original) changes.push(`column ${index + 1} is now "${name}"`);
    given.add(name);
    return name;
  });
  if (changes.length) {
    notices.push({
      code: 'renamed-columns',
      message: `Some column names were empty or repeated: ${briefList(changes, 5)}.`,
    });
  }
  return names;
}
