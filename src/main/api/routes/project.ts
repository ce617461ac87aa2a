import { PROJECT_EXTENSION } from '../../project/contents';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

export const projectRoutes: Handlers<'project'> = {
  'project/edit': ({ revision, label, document }, { workspace }) =>
    workspace.document.edit(revision, label, document),
  'project/undo': (_, { workspace }) => workspace.document.travel(-1),
  'project/redo': (_, { workspace }) => workspace.document.travel(1),
  'project/save-as': ({ path }, session) => session.saveAs(savePath(path, PROJECT_EXTENSION)),
};
