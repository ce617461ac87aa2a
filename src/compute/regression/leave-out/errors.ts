// The error in predicting each row from the fit without its cluster.
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { clusterInverter, type ClusterInverse } from '../fixed-effects/cluster-inverse';

export interface LeftOutSource {
  inverse: ClusterInverse;
  /** The regressors without the fixed effects, in the coordinates of the `shifts` of `Refits`. */
  regressors: Float64Array[];
  residuals: Float64Array;
  shifts: Float64Array[];
}

const errorsTask = defineTask(
  'left-out-errors',
  (input: Omit<LeftOutSource, 'residuals'> & { errors: Float64Array; bounds: number[] }, chunk) => {
    const { inverse, regressors, shifts, errors, bounds } = input;
    const { starts } = inverse.layout;
    const invert = clusterInverter(inverse, [errors]);
    for (let cluster = bounds[chunk]; cluster < bounds[chunk + 1]; cluster++) {
      const [start, end] = [starts[cluster], starts[cluster + 1]];
      for (let j = 0; j < regressors.length; j++) {
        const [column, shift] = [regressors[j], shifts[j][cluster]];
        for (let i = start; i < end; i++) errors[i] -= column[i] * shift;
      }
      if (inverse.kind === 'none') continue;
      const { inverted, complete } = invert(cluster);
      if (!complete) return false;
      errors.set(inverted().data, start);
    }
    return true;
  },
);

/** ũ_g = (M^D_gg)⁺ (ê_g − U_g δ_g), scaled by √w. Null where that inverse could not be completed. */
export async function leftOutErrors(
  { residuals, ...source }: LeftOutSource,
  runtime: Runtime,
): Promise<Float64Array | null> {
  const errors = sharedDoubles(residuals.length);
  errors.set(residuals);
  const bounds = groupChunks(source.inverse.layout.starts);
  const complete = await runtime.map(errorsTask, { ...source, errors, bounds }, bounds.length - 1, {
    stage: 'Predicting each cluster',
    work: source.inverse.work + errors.length * source.regressors.length,
  });
  return complete.every(Boolean) ? errors : null;
}
