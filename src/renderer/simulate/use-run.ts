import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import { useProject } from '@renderer/stores/project';
import { useSimulations } from '@renderer/stores/simulations';
import type { SimulationChoices, SimulationOutcome } from '@shared/simulation-run';
import { computed, shallowRef, watchEffect } from 'vue';

/** The last run of the experiment that `choices` are for, as it fills in. Never that of a model which has changed. */
export function useRun(choices: () => SimulationChoices) {
  const simulations = useSimulations();
  const project = useProject();
  const ran = computed(() => simulations.lastRun(choices()));
  const inputs = computed(() => (ran.value ? simulations.inputsOf(ran.value) : ''));
  const running = computed(() => !!ran.value && simulations.isRunning(ran.value));
  const latest = shallowRef<{ inputs: string; outcome: SimulationOutcome | null } | null>(null);

  const stored = useLatest(
    () => `${simulations.ended} ${inputs.value}`,
    async () => {
      const [run, key] = [ran.value, inputs.value];
      await project.settled();
      return run ? { inputs: key, outcome: await call('simulations/find', run) } : null;
    },
  );
  watchEffect(() => {
    const live = running.value && simulations.progress?.simulation;
    if (live) latest.value = { inputs: inputs.value, outcome: live.outcome };
    else if (!running.value && !stored.loading.value) latest.value = stored.value.value;
  });

  return {
    ran,
    running,
    loading: stored.loading,
    outcome: computed(() => (latest.value?.inputs === inputs.value ? latest.value.outcome : null)),
    /** The controls have been changed since. */
    outdated: computed(() => !!ran.value && simulations.inputsOf(choices()) !== inputs.value),
  };
}
