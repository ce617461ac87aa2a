import { createRandom } from '@compute/numerics/random';
import { expect, test } from 'vitest';
import { indices } from '../../support/dense';
import { estimate, warningOf } from '../../support/estimate';

/** Between two firms, every mover has the same part in the difference of their effects. */
function twoFirms(movers) {
  const random = createRandom(1);
  const rows = indices(2 * movers);
  const firm = rows.map((row) => row % 2);
  const data = { worker: rows.map((row) => row >> 1), firm, large: firm, y: rows.map(() => random.normal()) };
  return estimate(data, {
    estimator: 'variance-components',
    formula: 'y ~ 1 | worker + firm',
    regressOn: ['large'],
  });
}

test('a term that rests on few movers has a warning, and a note says what any standard error covers', async () => {
  const [few, many] = [await twoFirms(12), await twoFirms(16)];
  expect(warningOf(few, 'concentrated-estimate').message).toContain(
    'large rests in effect on as few as 12 movers',
  );
  expect(warningOf(many, 'concentrated-estimate')).toBeUndefined();
  expect(many.notes.find(({ code }) => code === 'these-levels').message).toContain('these levels of firm');
});
