import { call, openDropped, upload } from '@renderer/api/client';
import { takesChoices, type ImportChoices } from '@shared/import';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { useApp } from './app';
import { useData } from './data';
import { chooseFile } from './files';
import { useProject } from './project';
import { useToasts } from './toasts';

export interface ImportRequest {
  path: string;
  choices: ImportChoices;
  /** Whether the file is to replace the open project's data. */
  update: boolean;
}

/** Earlier choices without their last row, which would cut off the rows that a newer file adds. */
function openEnded({ lastRow: _lastRow, ...choices }: ImportChoices): ImportChoices {
  return { ...choices, range: choices.range?.replace(/\$?\d+\s*$/, '') };
}

/** Every way in which a file enters the window. Text and Excel files wait in the preview. */
export const useImport = defineStore('import', () => {
  const app = useApp();
  const request = shallowRef<ImportRequest | null>(null);

  async function open(path: string): Promise<void> {
    if (takesChoices(path)) request.value = { path, choices: {}, update: false };
    else await app.change(() => call('app/open', { path }));
  }

  async function openFile(file: File): Promise<void> {
    if (!takesChoices(file.name)) return app.change(() => openDropped(file));
    try {
      await open(
        window.clusterwise?.pathForFile(file) || (await upload<{ path: string }>('hold', file)).path,
      );
    } catch (error) {
      useToasts().fail(error);
    }
  }

  async function update(): Promise<void> {
    const extensions = app.state?.extensions.data ?? [];
    const path = await chooseFile({ mode: 'open', title: 'Choose the newer data', extensions });
    if (!path) return;
    await useProject().settled();
    const earlier = takesChoices(path) ? useData().state?.choices : undefined;
    request.value = { path, choices: earlier ? openEnded(earlier) : {}, update: true };
  }

  async function close(): Promise<void> {
    request.value = null;
    await call('import/discard', {}).catch(useToasts().fail);
  }

  async function accept({ path, choices, update: isUpdate }: ImportRequest): Promise<void> {
    if (isUpdate) await call('import/update', { path, choices }).catch(useToasts().fail);
    else await app.change(() => call('import/open', { path, choices }));
    await close();
  }

  return { request, open, openFile, update, accept, close };
});
