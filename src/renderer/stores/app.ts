import { call } from '@renderer/api/client';
import { readEvents } from '@renderer/api/events';
import type { CommandId } from '@shared/commands';
import { toProblem } from '@shared/errors';
import type { AppEvent, AppState } from '@contract/state';
import type { Progress } from '@shared/progress';
import { createEventHook, promiseTimeout } from '@vueuse/core';
import { defineStore } from 'pinia';
import { reactive, ref, shallowRef } from 'vue';
import { useData } from './data';
import { useFileChooser } from './files';
import { useModelStates } from './models';
import { useNavigation } from './navigation';
import { useProject } from './project';
import { useToasts } from './toasts';

const RETRY_MS = 1000;

/** The link to the host: it hands each event to the store that it concerns. */
export const useApp = defineStore('app', () => {
  const project = useProject();
  const data = useData();
  const models = useModelStates();
  const navigation = useNavigation();

  const state = shallowRef<Omit<AppState, 'open'> | null>(null);
  const connection = ref<'connecting' | 'connected' | 'lost' | 'unauthorised'>('connecting');
  const jobs = reactive(new Map<string, Progress>());
  /** Ends once the next project shows, which may be before its columns are read. */
  const opening = ref(false);
  let changes = 0;
  const menu = createEventHook<CommandId>();

  function adopt({ open, ...rest }: AppState): void {
    if (open?.project.key !== project.saved?.key) {
      opening.value = false;
      models.reset({});
      navigation.modelId = open?.project.document.models[0]?.id ?? null;
      navigation.resultTab = 'estimates';
      navigation.screen = navigation.modelId ? 'models' : 'data';
      useFileChooser().folder = undefined;
    }
    state.value = rest;
    project.adopt(open?.project ?? null);
    data.all = open?.data ?? null;
    models.reset(open?.models ?? {});
  }

  async function answerFlush(id: string): Promise<void> {
    await project.flush();
    // A host that has stopped waiting may be gone.
    await call('app/flushed', { id }).catch(() => undefined);
  }

  function handle(event: AppEvent): void {
    connection.value = 'connected';
    if (event.type === 'app') adopt(event.state);
    else if (event.type === 'project') project.adopt(event.project);
    else if (event.type === 'data') data.all = event.data;
    else if (event.type === 'model') models.set(event.id, event.state);
    else if (event.type === 'menu') void menu.trigger(event.command);
    else if (event.type === 'flush') void answerFlush(event.id);
    else if (event.progress) jobs.set(event.id, event.progress);
    else jobs.delete(event.id);
  }

  /** Listens for as long as the window lives, and reconnects whenever the stream breaks. */
  async function connect(): Promise<never> {
    for (;;) {
      const failure = await readEvents(handle).catch(toProblem);
      connection.value = failure?.code === 'unauthorised' ? 'unauthorised' : 'lost';
      jobs.clear();
      await promiseTimeout(RETRY_MS);
    }
  }

  /** Runs a call that opens, closes or forgets a project, once the pending edits are saved. */
  async function change(send: () => Promise<AppState>): Promise<void> {
    if (opening.value) return;
    opening.value = true;
    const turn = ++changes;
    try {
      await project.flush();
      const next = await send();
      if (turn !== changes) return;
      // If the stream has told of this project already, it may have brought newer results too.
      if (!next.open || next.open.project.key !== project.saved?.key) adopt(next);
    } catch (error) {
      useToasts().fail(error);
    } finally {
      if (turn === changes) opening.value = false;
    }
  }

  return { state, connection, jobs, opening, connect, change, onMenu: menu.on };
});
