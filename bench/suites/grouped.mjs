// The time of the default grouped fit with its standard errors.
import { randomOf } from '../support/data.mjs';
import { drawDesign } from '../support/grouped-designs.mjs';
import { estimate, timed } from '../support/jobs.mjs';

for (const [rows, regressors, runs] of [
  [400, 150, 5],
  [5000, 1000, 1],
]) {
  const { dataset, spec } = drawDesign('CnS', rows, regressors, randomOf(1));
  const { seconds, first } = await timed(() => estimate(dataset, spec), runs);
  console.log(
    `${rows} rows, ${regressors} regressors: ${seconds.toFixed(2)} s (first run ${first.toFixed(2)} s)`,
  );
}
