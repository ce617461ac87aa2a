import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useData } from './data';
import { useModelStates } from './models';
import { useProject } from './project';

/** `changes` counts the exports made or forgotten, which the document does not show. */
export const useExports = defineStore('exports', () => ({ reviewing: ref(false), changes: ref(0) }));

/** The project's exported files, kept current while the calling component lives. */
export function useExportStates() {
  const [project, data, states, exported] = [
    useProject(),
    useData(),
    useModelStates(),
    useExports(),
  ] as const;
  return useLatest(
    () => {
      const { tables, models } = project.document;
      const statuses = models.map(({ id }) => states.stateOf(id).status);
      return JSON.stringify([tables, models, statuses, data.state?.version, exported.changes]);
    },
    async (_, signal) => {
      await project.settled();
      return call('tables/exports', {}, signal);
    },
  );
}
