import { call } from '@renderer/api/client';
import type { ProjectDocument } from '@shared/project';
import type { ProjectState } from '@shared/state';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { useToasts } from './toasts';

const EMPTY: ProjectDocument = { variables: [], models: [], tables: [], notes: '' };

export const useProject = defineStore('project', () => {
  /** The project as the host last confirmed it. */
  const saved = shallowRef<ProjectState | null>(null);
  /** The document with the edits that are still on their way. */
  const unsaved = shallowRef<ProjectDocument | null>(null);
  const document = computed(() => unsaved.value ?? saved.value?.document ?? EMPTY);
  const waiting = ref(0);
  const saving = computed(() => waiting.value > 0);

  let queue: Promise<unknown> = Promise.resolve();
  let historyStep: Promise<boolean> | null = null;
  /** Rises when waiting edits become void: they built on one that failed, or on another project. */
  let generation = 0;

  function dropUnsaved(): void {
    generation++;
    unsaved.value = null;
  }

  /** Answers and events can overtake each other, so an older revision is ignored. */
  function adopt(next: ProjectState | null): void {
    if (next?.key !== saved.value?.key) dropUnsaved();
    else if (next && saved.value && next.revision < saved.value.revision) return;
    saved.value = next;
  }

  function enqueue(send: (revision: number) => Promise<ProjectState>): Promise<boolean> {
    const queuedIn = generation;
    waiting.value++;
    const outcome = queue.then(async () => {
      try {
        if (queuedIn !== generation || !saved.value) return false;
        const answer = await send(saved.value.revision);
        if (queuedIn === generation) adopt(answer);
        return true;
      } catch (error) {
        dropUnsaved();
        useToasts().fail(error);
        return false;
      } finally {
        if (--waiting.value === 0) unsaved.value = null;
      }
    });
    queue = outcome;
    return outcome;
  }

  /**
   * Shows the change at once and saves it in turn. `label` is what Undo will name, such as "Add model".
   * Resolves to false if the host refused it; it is then rolled back, with a message.
   */
  function edit(label: string, change: (draft: ProjectDocument) => void): Promise<boolean> {
    // The document that an undo will bring back is not known yet.
    if (historyStep) return historyStep.then(() => edit(label, change));
    const before = JSON.stringify(document.value);
    const draft = JSON.parse(before) as ProjectDocument;
    change(draft);
    const after = JSON.stringify(draft);
    if (after === before) return Promise.resolve(true);
    const next = JSON.parse(after) as ProjectDocument;
    unsaved.value = next;
    return enqueue((revision) => call('project/edit', { revision, label, document: next }));
  }

  function travel(direction: 'undo' | 'redo'): Promise<boolean> {
    const step = enqueue(async () =>
      saved.value && !saved.value[direction] ? saved.value : call(`project/${direction}`, {}),
    ).finally(() => {
      if (historyStep === step) historyStep = null;
    });
    historyStep = step;
    return step;
  }

  /** Await this before a call that reads the saved document. */
  async function settled(): Promise<void> {
    while (waiting.value > 0) await queue;
  }

  return {
    saved,
    document,
    saving,
    adopt,
    edit,
    settled,
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    saveAs: (path: string) => enqueue(() => call('project/save-as', { path })),
  };
});
