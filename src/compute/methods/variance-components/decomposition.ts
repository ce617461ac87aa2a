// The plug-in and corrected figures, their shares and correlation, and the margins that random projections leave.
import { criticalValue } from '@compute/numerics/distributions';
import { plugInSums, type EffectsFit } from './fit';
import { addComponents, noComponents, stayersBias, type Noise } from './noise';
import { COMPONENT_NAMES, SIMULATION_LEVEL, type ByComponent, type ComponentsExtra } from './result';

const correlationOf = ({ firm, covariance, worker }: ByComponent): number | null =>
  firm > 0 && worker > 0 ? covariance / (Math.sqrt(firm) * Math.sqrt(worker)) : null;

/** The margin of the mean of these errors, one from each projection. */
function marginOf(errors: number[] | undefined): number | null {
  if (!errors) return null;
  const count = errors.length;
  const squares = errors.reduce((total, error) => total + error * error, 0);
  return criticalValue(SIMULATION_LEVEL, count - 1) * Math.sqrt(squares / (count * (count - 1)));
}

export function decompose(
  fit: EffectsFit,
  noise: Noise,
): Pick<ComponentsExtra['components'], 'outcomeVariance' | 'rows' | 'correlation'> {
  const perRow = (sums: ByComponent): ByComponent => addComponents(noComponents(), sums, 1 / (fit.rows - 1));
  const outcomeVariance = fit.outcome.squares / (fit.rows - 1);
  const plugIn = perRow(plugInSums(fit));
  const bias = perRow({ ...noise.bias, worker: noise.bias.worker + stayersBias(fit) });
  const corrected = addComponents({ ...plugIn }, bias, -1);
  const errors = noise.errors?.map(perRow);
  const rows = COMPONENT_NAMES.map((name) => {
    const toShare = (name === 'covariance' ? 2 : 1) / outcomeVariance;
    return {
      name,
      plugIn: plugIn[name],
      estimate: corrected[name],
      simulationError: marginOf(errors?.map((error) => error[name])),
      plugInShare: toShare * plugIn[name],
      share: toShare * corrected[name],
    };
  });
  const estimate = correlationOf(corrected);
  const inCorrelation = ({ firm, covariance, worker }: ByComponent): number =>
    (covariance - (corrected.covariance * (firm / corrected.firm + worker / corrected.worker)) / 2) /
    (Math.sqrt(corrected.firm) * Math.sqrt(corrected.worker));
  const simulationError = estimate === null ? null : marginOf(errors?.map(inCorrelation));
  return { outcomeVariance, rows, correlation: { plugIn: correlationOf(plugIn), estimate, simulationError } };
}
