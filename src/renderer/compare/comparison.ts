import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import type { ProjectModel } from '@shared/project';
import { defineStore } from 'pinia';
import { reactive, ref, type Ref } from 'vue';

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
  const attempt = ref(0);
  const failed = (model: ProjectModel): boolean => states.stateOf(model.id).status === 'failed';

  const { value, problem, loading } = useLatest(
    () => JSON.stringify([models.value, models.value.map(failed), data.state?.version, attempt.value]),
    async (_, signal) => {
      await project.settled();
      return call('models/compare', { ids: models.value.map(({ id }) => id) }, signal);
    },
  );
  return { comparison: value, problem, busy: loading, refresh: () => attempt.value++ };
}
