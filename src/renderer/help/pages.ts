// docs/ as it was at build time. Import this lazily: it is large, and most sessions never need it.
import { readManual } from './manual';

const fromDocs = (files: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(files).map(([path, file]) => [path.replace('../../../docs/', ''), file]));

export const manual = readManual(
  fromDocs(
    import.meta.glob<string>('../../../docs/**/*.md', { query: '?raw', import: 'default', eager: true }),
  ),
);

export const imageUrls = fromDocs(
  import.meta.glob<string>('../../../docs/images/**/*', { query: '?url', import: 'default', eager: true }),
);
