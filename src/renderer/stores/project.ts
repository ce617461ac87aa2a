import { call } from '@renderer/api/client';
import { toProblem, UserError } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import type { ProjectState } from '@shared/state';
import { useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { useToasts } from './toasts';

const EMPTY: ProjectDocument = { variables: [], models: [], tables: [], notes: '' };

/** The codes of a refusal that the host also puts in the project's `fault`, which has a banner. */
const FILE_FAULTS = /^(file|file-gone|read-only|no-backup|worker-died|(open|changed)-elsewhere)$/;

export const useProject = defineStore('project', () => {
  /** The project as the host last confirmed it. */
  const saved = shallowRef<ProjectState | null>(null);
  /** The document with the edits that are still on their way. */
  const unsaved = shallowRef<ProjectDocument | null>(null);
  const document = computed(() => unsaved.value ?? saved.value?.document ?? EMPTY);
  const waiting = ref(0);
  const saving = computed(() => waiting.value > 0);
  /** The label of an edit that the host never answered. */
  const unconfirmed = ref<string | null>(null);

  /** The revision that the next waiting edit builds on. `saved` may be further, by an edit from another tab. */
  let base = 0;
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

  function explain(error: unknown, label?: string): void {
    const { code, message } = toProblem(error);
    if (label && code === 'disconnected') {
      unconfirmed.value = label;
      useToasts().fail(new UserError(code, `“${label}” may not have been saved. ${message}`));
    } else if (!label || !FILE_FAULTS.test(code)) useToasts().fail(error);
  }

  /** `label` is that of the edit, if this is one. */
  function enqueue(send: (project: ProjectState) => Promise<ProjectState>, label?: string): Promise<boolean> {
    const queuedIn = generation;
    if (!unsaved.value) base = saved.value?.revision ?? 0;
    waiting.value++;
    const outcome = queue.then(async () => {
      try {
        if (queuedIn !== generation || !saved.value) return false;
        const answer = await send(saved.value);
        unconfirmed.value = null;
        if (queuedIn !== generation) return true;
        base = answer.revision;
        adopt(answer);
        return true;
      } catch (error) {
        dropUnsaved();
        explain(error, label);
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
    // The document that an undo or a retry will bring is not known yet.
    if (historyStep) return historyStep.then(() => edit(label, change));
    const before = JSON.stringify(document.value);
    const draft = JSON.parse(before) as ProjectDocument;
    change(draft);
    const after = JSON.stringify(draft);
    if (after === before) return Promise.resolve(true);
    const next = JSON.parse(after) as ProjectDocument;
    const outcome = enqueue(
      ({ key }) => call('project/edit', { key, revision: base, label, document: next }),
      label,
    );
    unsaved.value = next;
    return outcome;
  }

  /** Sends a call that may change the document. Edits made meanwhile wait for its answer. */
  function holdEdits(...request: Parameters<typeof enqueue>): Promise<boolean> {
    const step = enqueue(...request).finally(() => {
      if (historyStep === step) historyStep = null;
    });
    historyStep = step;
    return step;
  }

  function travel(direction: 'undo' | 'redo'): Promise<boolean> {
    return holdEdits(
      async (project) => (project[direction] ? call(`project/${direction}`, {}) : project),
      direction === 'undo' ? 'Undo' : 'Redo',
    );
  }

  // A browser asks before it closes a tab whose edits are on their way. Electron would only refuse to close.
  useEventListener('beforeunload', (event) => {
    if (saving.value && !window.clusterwise) event.preventDefault();
  });

  /** Await this before a call that reads the saved document. */
  async function settled(): Promise<void> {
    while (waiting.value > 0) await queue;
  }

  return {
    saved,
    document,
    saving,
    unconfirmed,
    adopt,
    edit,
    settled,
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    saveAs: (path: string) => holdEdits(() => call('project/save-as', { path })),
    retry: () => holdEdits(() => call('project/retry', {})),
  };
});
