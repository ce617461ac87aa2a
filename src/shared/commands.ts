export const COMMAND_GROUPS = ['Project', 'Go to', 'Data', 'Model', 'Export', 'Help'] as const;

export interface CommandInfo {
  title: string;
  group: (typeof COMMAND_GROUPS)[number];
  /** Other words that the palette finds it by. */
  keywords?: string;
  /** As Electron writes accelerators. The first is the one that menus and tooltips show. */
  keys?: readonly string[];
  /** Browsers keep these keys for themselves. */
  keysNeedElectron?: boolean;
  /** What must exist for it to be available. The window knows how to tell. */
  needs?: 'project' | 'undo' | 'redo' | 'model' | 'models' | 'table';
}

const COMMAND_LIST = {
  open: { title: 'Open…', group: 'Project', keywords: 'import load data file', keys: ['CmdOrCtrl+O'] },
  save: { title: 'Save', group: 'Project', keys: ['CmdOrCtrl+S'], needs: 'project' },
  'save-as': {
    title: 'Save As…',
    group: 'Project',
    keywords: 'name copy',
    keys: ['CmdOrCtrl+Shift+S'],
    needs: 'project',
  },
  undo: { title: 'Undo', group: 'Project', keywords: 'revert', keys: ['CmdOrCtrl+Z'], needs: 'undo' },
  redo: { title: 'Redo', group: 'Project', keys: ['CmdOrCtrl+Shift+Z', 'CmdOrCtrl+Y'], needs: 'redo' },
  close: {
    title: 'Close project',
    group: 'Project',
    keywords: 'welcome',
    keys: ['CmdOrCtrl+W'],
    keysNeedElectron: true,
    needs: 'project',
  },

  'show-data': {
    title: 'Data',
    group: 'Go to',
    keywords: 'browse rows grid',
    keys: ['CmdOrCtrl+1'],
    needs: 'project',
  },
  'show-models': {
    title: 'Models',
    group: 'Go to',
    keywords: 'builder results',
    keys: ['CmdOrCtrl+2'],
    needs: 'project',
  },
  'show-compare': {
    title: 'Compare',
    group: 'Go to',
    keywords: 'rank cross-validation ccv',
    keys: ['CmdOrCtrl+3'],
    needs: 'project',
  },
  'show-tables': {
    title: 'Tables',
    group: 'Go to',
    keywords: 'esttab etable',
    keys: ['CmdOrCtrl+4'],
    needs: 'project',
  },
  'show-report': {
    title: 'Report',
    group: 'Go to',
    keywords: 'notes methods',
    keys: ['CmdOrCtrl+5'],
    needs: 'project',
  },
  'show-simulate': {
    title: 'Simulate',
    group: 'Go to',
    keywords: 'experiment monte carlo',
    keys: ['CmdOrCtrl+6'],
  },
  'next-pane': { title: 'Next pane', group: 'Go to', keywords: 'focus region', keys: ['F6'] },
  'previous-pane': { title: 'Previous pane', group: 'Go to', keywords: 'focus region', keys: ['Shift+F6'] },

  'new-variable': {
    title: 'New variable…',
    group: 'Data',
    keywords: 'add compute generate mutate expression',
    needs: 'project',
  },
  'update-data': {
    title: 'Update data…',
    group: 'Data',
    keywords: 'replace reload newer file',
    needs: 'project',
  },

  'new-model': {
    title: 'New model',
    group: 'Model',
    keywords: 'add regression',
    keys: ['CmdOrCtrl+Shift+M'],
    needs: 'project',
  },
  'duplicate-model': {
    title: 'Duplicate model',
    group: 'Model',
    keywords: 'copy',
    keys: ['CmdOrCtrl+D'],
    needs: 'model',
  },
  'rename-model': { title: 'Rename model…', group: 'Model', needs: 'model' },
  'delete-model': { title: 'Delete model', group: 'Model', keywords: 'remove', needs: 'model' },
  'previous-model': { title: 'Previous model', group: 'Model', keys: ['Alt+Up'], needs: 'models' },
  'next-model': { title: 'Next model', group: 'Model', keys: ['Alt+Down'], needs: 'models' },
  'edit-formula': {
    title: 'Edit the formula',
    group: 'Model',
    keywords: 'focus type',
    keys: ['CmdOrCtrl+Shift+F'],
    needs: 'model',
  },

  'export-table': { title: 'Export table…', group: 'Export', keys: ['CmdOrCtrl+E'], needs: 'table' },
  'copy-table': { title: 'Copy table', group: 'Export', keywords: 'clipboard paste', needs: 'table' },
  'refresh-exports': {
    title: 'Refresh exported files…',
    group: 'Export',
    keys: ['CmdOrCtrl+Shift+E'],
    needs: 'project',
  },
  replicate: {
    title: 'Replication package…',
    group: 'Export',
    keywords: 'stata r script zip',
    needs: 'project',
  },

  palette: { title: 'Command palette', group: 'Help', keys: ['CmdOrCtrl+K'] },
  help: { title: 'Help on this screen', group: 'Help', keys: ['F1'] },
  manual: { title: 'Manual', group: 'Help', keywords: 'help contents documentation' },
  shortcuts: {
    title: 'Keyboard shortcuts',
    group: 'Help',
    keywords: 'keys hotkeys',
    keys: ['?', 'CmdOrCtrl+/'],
  },
} as const satisfies Record<string, CommandInfo>;

export type CommandId = keyof typeof COMMAND_LIST;

/** The one list behind the palette, the shortcuts and their sheet, Electron's menu and the tooltips. */
export const COMMANDS: Record<CommandId, CommandInfo> = COMMAND_LIST;
export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];

export const commandsIn = (group: CommandInfo['group']): CommandId[] =>
  COMMAND_IDS.filter((id) => COMMANDS[id].group === group);
