import { expect, test } from 'vitest';
import { analysisJsonSchema } from '@shared/analysis';

test('the published schema is current (`npm run schema` rewrites it)', async () => {
  await expect(`${JSON.stringify(analysisJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    '../../docs/analysis.schema.json',
  );
});
