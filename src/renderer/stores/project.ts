import { call } from '@renderer/api/client';
import { useParting } from '@renderer/api/parting';
import { spliceBetween } from '@contract/edits/differences';
import { toProblem, UserError } from '@shared/errors';
import type { ProjectDocument } from '@contract/project';
import type { ProjectState } from '@contract/state';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { useToasts } from './toasts';
import { useTyping } from './typing';

const EMPTY: ProjectDocument = { variables: [], models: [], tables: [], notes: '' };

/** The codes of a refusal that the host also puts in the project's `fault`, which has a banner. */
const FILE_FAULTS = /^(file|file-gone|read-only|no-backup|worker-died|(open|changed)-elsewhere)$/;

interface Edit {
  id: string;
  run?: string;
  label: string;
  before: ProjectDocument;
  after: ProjectDocument;
}

type Change = (draft: ProjectDocument) => void;

export const useProject = defineStore('project', () => {
  const typing = useTyping();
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
  /** The edits that the host has not answered yet, in order. */
  let unanswered: Edit[] = [];
  let queue: Promise<unknown> = Promise.resolve();
  let historyStep: Promise<boolean> | null = null;
  /** Rises when waiting edits become void: they built on one that failed, or on another project. */
  let generation = 0;

  function dropUnsaved(): void {
    generation++;
    unanswered = [];
    unsaved.value = null;
  }

  /** Answers and events can overtake each other, so an older revision is ignored. */
  function adopt(next: ProjectState | null): void {
    if (next?.key !== saved.value?.key) {
      typing.discard();
      dropUnsaved();
    } else if (next && saved.value && next.revision < saved.value.revision) return;
    // The host's copy of what is on show would have every screen rendered again.
    const isShown = next && JSON.stringify(next.document) === JSON.stringify(document.value);
    saved.value = isShown ? { ...next, document: document.value } : next;
  }

  function explain(error: unknown, label?: string): void {
    const { code, message } = toProblem(error);
    if (label && code === 'disconnected') {
      unconfirmed.value = label;
      useToasts().fail(new UserError(code, `“${label}” may not have been saved. ${message}`));
    } else if (!label || !FILE_FAULTS.test(code)) useToasts().fail(error);
  }

  /** `label` is that of the edit, undo or redo, if this is one. */
  function enqueue(
    send: (project: ProjectState) => Promise<ProjectState>,
    label?: string,
    edit?: Edit,
  ): Promise<boolean> {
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
        unanswered = unanswered.filter((each) => each !== edit);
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
  function edit(label: string, change: Change): Promise<boolean> {
    const run = typing.savingRun();
    // What was typed came first.
    if (!run) typing.finish();
    return editInRun(label, change, run);
  }

  function editInRun(label: string, change: Change, run?: string): Promise<boolean> {
    // The document that an undo or a retry will bring is not known yet.
    if (historyStep) return historyStep.then(() => editInRun(label, change, run));
    const before = document.value;
    const beforeText = JSON.stringify(before);
    const draft = JSON.parse(beforeText) as ProjectDocument;
    change(draft);
    const afterText = JSON.stringify(draft);
    if (afterText === beforeText) return Promise.resolve(true);
    const after = JSON.parse(afterText) as ProjectDocument;
    const id = crypto.randomUUID();
    const made = { id, run, label, before, after };
    const outcome = enqueue(
      ({ key }) => call('project/edit', { key, revision: base, id, run, label, document: after }),
      label,
      made,
    );
    unanswered.push(made);
    unsaved.value = after;
    return outcome;
  }

  /** Sends a call that may change the document. Edits made meanwhile wait for its answer. */
  function holdEdits(...request: Parameters<typeof enqueue>): Promise<boolean> {
    typing.finish();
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

  useParting({
    finishTyping: typing.finish,
    isBusy: () => historyStep !== null,
    unconfirmed() {
      if (!saved.value || unanswered.length === 0) return null;
      const edits = unanswered.map(({ before, after, ...rest }) => ({
        ...rest,
        splice: spliceBetween(before, after),
      }));
      return { key: saved.value.key, revision: base, edits };
    },
  });

  /** Await this before a call that reads the saved document. It leaves alone what is being typed. */
  async function settled(): Promise<void> {
    while (historyStep || waiting.value > 0) await (historyStep ?? queue);
  }

  /** Also saves what is being typed: for what the user asks for, such as an export or another project. */
  function flush(): Promise<void> {
    typing.finish();
    return settled();
  }

  return {
    saved,
    document,
    saving,
    unconfirmed,
    adopt,
    edit,
    settled,
    flush,
    undo: () => travel('undo'),
    redo: () => travel('redo'),
    saveAs: (path: string) => holdEdits(() => call('project/save-as', { path })),
    retry: () => holdEdits(() => call('project/retry', {})),
  };
});
