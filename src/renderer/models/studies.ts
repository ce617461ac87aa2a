import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import { useData } from '@renderer/stores/data';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import { UserError } from '@shared/errors';
import type { ProjectModel } from '@contract/project';
import type { StudyKind, StudyOptions, StudyOutcomes } from '@compute/studies/list';
import { ref } from 'vue';

/** The outcome of a study, which follows the model, the data and the options. Null options run nothing. */
export function useStudy<Kind extends StudyKind>(
  model: () => ProjectModel,
  kind: Kind,
  options: () => StudyOptions[Kind] | null,
) {
  const project = useProject();
  const data = useData();
  const key = () =>
    JSON.stringify([
      { ...model(), name: '', plot: null, ratios: null, studies: null },
      options(),
      data.state?.version,
    ]);
  const cancelledKey = ref<string>();
  const attempt = ref(0);
  const latest = useLatest(
    () => `${attempt.value} ${key()}`,
    async (_, signal) => {
      if (cancelledKey.value === key()) throw new UserError('cancelled', 'The computation was cancelled.');
      const chosen = options();
      if (!chosen) return null;
      await project.settled();
      return (await call(
        'studies/run',
        { id: model().id, kind, options: chosen },
        signal,
      )) as StudyOutcomes[Kind];
    },
    150,
  );
  function cancel(): void {
    cancelledKey.value = key();
    attempt.value++;
    call('app/cancel', { id: `study:${kind}` }).catch(useToasts().fail);
  }
  function retry(): void {
    cancelledKey.value = undefined;
    attempt.value++;
  }
  return { ...latest, cancel, retry };
}

/** Keeps a study's options with the model, so that the project stores its outcome and the command line runs it. */
export function saveStudy<Kind extends StudyKind>(
  id: string,
  kind: Kind,
  options: StudyOptions[Kind] | undefined,
  label: string,
): void {
  void useProject().edit(label, (document) => {
    const model = document.models.find((candidate) => candidate.id === id);
    if (model) model.studies = { ...model.studies, [kind]: options };
  });
}
