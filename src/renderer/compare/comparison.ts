import { call } from '@renderer/api/client';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import type { Comparison } from '@shared/comparison';
import { toProblem, type Problem } from '@shared/errors';
import type { ProjectModel } from '@shared/project';
import { defineStore } from 'pinia';
import { reactive, ref, shallowRef, watch, type Ref } from 'vue';

/** The user's choices on the Compare screen, which outlast a visit to another screen. */
export const useCompareChoices = defineStore('compare', () => ({
  leftOut: reactive(new Set<string>()),
  term: ref<string>(),
}));

/** The host's comparison of the models, asked for again whenever it may have changed. */
export function useComparison(models: Ref<ProjectModel[]>) {
  const project = useProject();
  const data = useData();
  const states = useModelStates();
  const comparison = shallowRef<Comparison | null>(null);
  const problem = shallowRef<Problem | null>(null);
  const busy = ref(false);
  let latest = 0;

  async function refresh(): Promise<void> {
    const request = ++latest;
    busy.value = true;
    await project.settled();
    if (request !== latest) return;
    const answer = await call('models/compare', { ids: models.value.map(({ id }) => id) }).catch(toProblem);
    if (request !== latest) return;
    [comparison.value, problem.value] = 'groups' in answer ? [answer, null] : [null, answer];
    busy.value = false;
  }

  const failed = (model: ProjectModel): boolean => states.stateOf(model.id).status === 'failed';
  watch(() => JSON.stringify([models.value, models.value.map(failed), data.state?.version]), refresh, {
    immediate: true,
  });

  return { comparison, problem, busy, refresh };
}
