import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { ProjectDatabase } from '@main/project/database';
import { connect } from '../support/api';
import { startServer, temporaryFolder } from '../support/server';
import { seeded } from './seeded';

const LANES = 2;
const KILLS = 200;
const ROWS = 6000;
const FILES = ['0.csv', '1.csv', '2.csv'];
const TARGETS = ['edit', 'edit', 'undo', 'redo', 'update', 'attach', 'import', 'saveAs'];

const cell = (file: string, column: number, row: number) => parseInt(file) * 1e6 + row * 4 + column;

function writeData(folder: string) {
  for (const file of FILES) {
    const lines = Array.from({ length: ROWS }, (_, row) => [0, 1, 2].map((at) => cell(file, at, row)).join());
    writeFileSync(join(folder, file), ['a,b,c', ...lines].join('\n'));
  }
}

// The test keeps its own account of each project: the undo history, and the place in it.

const started = (data: string) => ({ revision: 0, step: 0, steps: [{ notes: '', data, attached: [] }] });
const edited = ({ revision, step, steps }, change) => ({
  revision: revision + 1,
  step: step + 1,
  steps: [...steps.slice(0, step + 1), { ...steps[step], ...change }],
});
const moved = (account, by: number) =>
  account.steps[account.step + by]
    ? { ...account, revision: account.revision + 1, step: account.step + by }
    : account;

/** The account that a file gives of itself, once its structure and every number in it are found whole. */
function audit(path: string) {
  const database = new ProjectDatabase();
  const { source, others } = database.open(path);
  database.close();
  const sources = [source, ...others];
  for (const { name, dataset } of sources) {
    expect([dataset.rows, dataset.columns.length]).toEqual([ROWS, 3]);
    const whole = ({ values }, column) => values.every((value, row) => value === cell(name, column, row));
    expect(dataset.columns.every(whole)).toBe(true);
  }
  const nameOf = (id = source.id) => sources.find((candidate) => candidate.id === id).name;
  const db = new Sqlite(path, { readonly: true });
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  const head = db.prepare('SELECT revision, step FROM head').get() as object;
  const documents = db.prepare('SELECT document FROM history ORDER BY step').pluck().all() as string[];
  db.close();
  const steps = documents
    .map((text) => JSON.parse(text))
    .map(({ notes, source: id, attached = [] }) => ({
      notes: notes.trim(),
      data: nameOf(id),
      attached: attached.map((table) => nameOf(table.source)),
    }));
  return { ...head, steps };
}

/**
 * Chooses the moment of a kill. One in four comes at any time. The clock alone would seldom hit a write on a fast
 * machine, and never reach one on a slow one, so the rest come just after some write to a file in the folder.
 */
function arm(folder: string, below, kill) {
  if (below(4) === 0) {
    const timer = setTimeout(kill, below(250));
    return () => clearTimeout(timer);
  }
  let writes = 1 + below(6);
  const delay = below(3);
  const watchers = [];
  function look(place: string) {
    const watcher = watch(place, (_, name) => {
      // Windows gives no name when it has lost track of the changes.
      if (!name) return;
      // A new project gets a folder of its own.
      if (basename(place) === 'unnamed') void (existsSync(join(place, name)) && look(join(place, name)));
      else if (!name.endsWith('-journal') && --writes === 0) void (delay ? setTimeout(kill, delay) : kill());
    });
    watchers.push(watcher.on('error', () => undefined));
  }
  look(folder);
  return () => watchers.forEach((watcher) => watcher.close());
}

async function runLane(seed: number, tally) {
  const { pick, below } = seeded(seed);
  const [home, folder] = [temporaryFolder(), temporaryFolder()];
  const drafts = join(home, 'unnamed');
  mkdirSync(drafts);
  writeData(folder);
  const names = ['a', 'b'].map((name) => join(folder, `${name}.clusterwise`));
  /** What has been acknowledged, by path. */
  const accounts = new Map();
  /** The request that has no answer yet: a file may show it, or not. A new draft has no path so far. */
  let pending: { path?: string; account };
  let [path, project, api] = ['', undefined, undefined];

  const newDraft = ({ recent }) => recent.find((entry) => entry.unnamed && !accounts.has(entry.path)).path;

  async function perform(kind: string) {
    const [account, file, notes] = [accounts.get(path), pick(FILES), `note ${below(1e9)}`];
    const data = { path: join(folder, file) };
    const { revision, document } = project ?? {};
    const copy = names.find((name) => name !== path);
    // Long notes spread an edit over several pages.
    const padded = notes.padEnd(below(60_000));
    const [call, input, after] = {
      edit: () => [
        'project/edit',
        { revision, label: 'Edit', document: { ...document, notes: padded } },
        edited(account, { notes }),
      ],
      undo: () => ['project/undo', {}, moved(account, -1)],
      redo: () => ['project/redo', {}, moved(account, 1)],
      update: () => ['import/update', { ...data, choices: {} }, edited(account, { data: file })],
      attach: () => [
        'data/attach',
        data,
        edited(account, { attached: [...account.steps[account.step].attached, file] }),
      ],
      import: () => ['import/open', { ...data, choices: {} }, started(file)],
      saveAs: () => ['project/save-as', { path: copy }, account],
    }[kind]();
    pending = { path: kind === 'import' ? undefined : kind === 'saveAs' ? copy : path, account: after };
    const answer = await api.call(call, input);
    if (kind === 'saveAs' && !names.includes(path)) accounts.delete(path);
    path = pending.path ?? newDraft(answer);
    accounts.set(path, after);
    pending = undefined;
    tally.acknowledged++;
    project = answer?.document ? answer : (await api.call('app/state')).open.project;
  }

  /** Opens the project in the restarted app, and holds every file against its account. */
  async function recover() {
    // Save As deletes a draft once the copy is in place.
    if (!existsSync(path) && !names.includes(path) && names.includes(pending?.path)) {
      accounts.delete(path);
      accounts.set((path = pending.path), pending.account);
    }
    const { open, recent } = await api.call('app/open', { path });
    project = open.project;
    expect(project.fault).toBeUndefined();
    const listed = recent.filter(({ unnamed }) => unnamed).map((entry) => entry.path);
    expect(readdirSync(drafts).sort()).toEqual(listed.map((draft) => basename(dirname(draft))).sort());
    for (const file of new Set([...accounts.keys(), ...listed, ...names.filter(existsSync)])) {
      const mayShow = pending && (pending.path ? pending.path === file : !accounts.has(file));
      const found = audit(file);
      expect([accounts.get(file), ...(mayShow ? [pending.account] : [])], file).toContainEqual(found);
      accounts.set(file, found);
    }
    const { revision, steps, step } = accounts.get(path);
    expect([project.revision, project.document.notes.trim()]).toEqual([revision, steps[step].notes]);
    pending = undefined;
    // Earlier drafts have passed, and would only slow the later rounds.
    for (const draft of listed.filter((other) => other !== path)) {
      rmSync(dirname(draft), { recursive: true });
      accounts.delete(draft);
    }
  }

  async function workUntilKilled(server) {
    const target = pick(TARGETS);
    if (target === 'undo' || target === 'redo') await perform('edit');
    if (target === 'redo') await perform('undo');
    let killed: Promise<void>;
    const kill = () => (killed ??= server.stop('SIGKILL'));
    const disarm = arm(
      target === 'import' ? drafts : target === 'saveAs' ? folder : dirname(path),
      below,
      kill,
    );
    try {
      await perform(target);
      // The limit keeps the history short of the point where old steps are dropped.
      for (let more = 0; more < 4; more++) await perform(pick(['edit', 'edit', 'undo', 'redo']));
    } catch (error) {
      // Only a broken connection is to be expected, and a refusal has a code.
      if (!killed || error.code) throw error;
    } finally {
      disarm();
      await kill();
    }
    const journal = `${path}-journal`;
    const isTemporary = (name) => name.endsWith('.tmp');
    tally.kills++;
    tally.unanswered += Number(pending !== undefined);
    // SQLite writes the journal's first bytes just before it touches the project.
    tally.hotJournals += Number(existsSync(journal) && readFileSync(journal)[0] > 0);
    tally.halfWrittenFiles += Number(
      readdirSync(drafts, { recursive: true }).some(isTemporary) ||
        (target === 'saveAs' && readdirSync(folder).some((name) => name.includes(`-${server.pid}-`))),
    );
  }

  for (let round = 0; round <= KILLS / LANES; round++) {
    const server = await startServer({ home });
    api = connect(server.url);
    try {
      await (round === 0 ? perform('import') : recover());
      await (round < KILLS / LANES ? workUntilKilled(server) : perform('saveAs'));
    } finally {
      await server.stop('SIGKILL');
    }
  }
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
}

test(`a project outlives ${KILLS} kills, with every acknowledged edit and whole data`, async () => {
  // On an older Node the launcher would hand over to a child, and the kill would miss the process with the file.
  expect(parseInt(process.versions.node)).toBeGreaterThanOrEqual(22);
  const tally = { kills: 0, acknowledged: 0, unanswered: 0, hotJournals: 0, halfWrittenFiles: 0 };
  await Promise.all(Array.from({ length: LANES }, (_, lane) => runLane(lane + 1, tally)));
  console.log(tally);
  expect(tally.kills).toBe(KILLS);
  expect(tally.hotJournals).toBeGreaterThan(0);
}, 600_000);
