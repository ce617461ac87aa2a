import { call } from '@renderer/api/client';
import { useApp } from '@renderer/stores/app';
import { useExports } from '@renderer/stores/exports';
import { chooseFile } from '@renderer/stores/files';
import { useImport } from '@renderer/stores/import';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import type { MenuCommand } from '@shared/state';

async function open(): Promise<void> {
  const app = useApp();
  if (!app.state) return;
  const { data, project } = app.state.extensions;
  const path = await chooseFile({
    mode: 'open',
    title: 'Open data or a project',
    extensions: [...project, ...data],
  });
  if (path) await useImport().open(path);
}

async function saveAs(): Promise<void> {
  const project = useProject();
  if (!project.saved) return;
  const defaultName = `${project.saved.name}.clusterwise`;
  const path = await chooseFile({
    mode: 'save',
    title: 'Save project as',
    extensions: ['clusterwise'],
    defaultName,
  });
  if (path && (await project.saveAs(path))) useToasts().succeed(`Saved as ${project.saved.path}`);
}

async function replicate(): Promise<void> {
  const project = useProject();
  if (!project.saved) return;
  const defaultName = `${project.saved.name} replication.zip`;
  const path = await chooseFile({
    mode: 'save',
    title: 'Write a replication package',
    extensions: ['zip'],
    defaultName,
  });
  if (!path) return;
  await project.settled();
  useToasts().succeed(`Exported to ${(await call('project/replicate', { path })).path}`);
}

const COMMANDS: Record<MenuCommand, () => unknown> = {
  open,
  'save-as': saveAs,
  replicate,
  close: () => useApp().change(() => call('app/close', {})),
  undo: () => useProject().undo(),
  redo: () => useProject().redo(),
  'refresh-exports': () => (useExports().reviewing = Boolean(useProject().saved)),
  'export-table': () => (useNavigation().screen = 'tables'),
};

/** What the native menu, the shortcuts and the window's own buttons all run. */
export async function runCommand(command: MenuCommand): Promise<void> {
  try {
    await COMMANDS[command]();
  } catch (error) {
    useToasts().fail(error);
  }
}
