import { call } from '@renderer/api/client';
import { openingTerm } from '@renderer/models/results/interest';
import { toProblem, type Problem } from '@shared/errors';
import type { ExperimentInfo } from '@shared/simulation';
import { defaultChoices, SIMULATION_JOB, type SimulationChoices } from '@shared/simulation-run';
import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { useApp } from './app';
import { useData } from './data';
import { useModelStates } from './models';
import { useProject } from './project';
import { useToasts } from './toasts';

type Place = Pick<SimulationChoices, 'experiment' | 'model'>;

const samePlace = (a: Place, b: Place) => a.experiment === b.experiment && a.model === b.model;

/** Each experiment has one set of controls and one last run, on each model if it needs one. */
export const useSimulations = defineStore('simulations', () => {
  const project = useProject();
  const data = useData();
  const app = useApp();
  const states = useModelStates();

  const drafts = shallowReactive(new Map<string, SimulationChoices>());
  const problems = shallowReactive(new Map<string, Problem>());
  /** The runs that were made with no project to save them in. */
  const unsaved = shallowReactive(new Map<string, SimulationChoices>());
  const running = shallowRef<{ inputs: string } | null>(null);
  /** Rises whenever a run ends. */
  const ended = ref(0);
  /** Until the host has begun the newest run, its reports are of the one before. */
  const begun = ref(false);
  const reported = () => app.jobs.get(SIMULATION_JOB);
  const progress = computed(() => (begun.value ? reported() : undefined));
  watch(reported, (report) => (begun.value ||= !report?.simulation), { flush: 'sync' });

  const keyOf = ({ experiment, model }: Place) => JSON.stringify([project.saved?.key, experiment, model]);

  /** Changes whenever the choices, or the model and data that they are run on, do. */
  function inputsOf(choices: SimulationChoices): string {
    const model = project.document.models.find(({ id }) => id === choices.model);
    const on = model && [
      { ...model, name: '', plot: null, ratios: null, studies: null },
      data.state?.version,
    ];
    return JSON.stringify([keyOf(choices), choices.parameters, choices.draws, choices.seed, on]);
  }

  function lastRun(place: Place): SimulationChoices | undefined {
    return unsaved.get(keyOf(place)) ?? project.document.simulations?.find((run) => samePlace(run, place));
  }

  function withOpeningTerm(choices: SimulationChoices): SimulationChoices {
    const model = project.document.models.find(({ id }) => id === choices.model);
    const result = model && states.lastResultOf(model.id);
    const term =
      result &&
      'term' in choices.parameters &&
      openingTerm(model, result, data.stateOf(model.dataset)?.variables ?? []);
    return term ? { ...choices, parameters: { ...choices.parameters, term } } : choices;
  }

  function choicesOf(info: ExperimentInfo, model?: string): SimulationChoices {
    const defaults = { ...defaultChoices(info), model };
    const chosen = drafts.get(keyOf(defaults)) ?? lastRun(defaults) ?? withOpeningTerm(defaults);
    return { ...chosen, parameters: { ...defaults.parameters, ...chosen.parameters } };
  }

  function remember(choices: SimulationChoices): Promise<boolean> {
    if (!project.saved) return Promise.resolve(Boolean(unsaved.set(keyOf(choices), choices)));
    return project.edit('Run a simulation', (document) => {
      const runs = (document.simulations ??= []);
      const index = runs.findIndex((run) => samePlace(run, choices));
      runs[index < 0 ? runs.length : index] = choices;
    });
  }

  /** Stops any other run, which keeps what it has done. */
  async function run(choices: SimulationChoices): Promise<void> {
    const key = keyOf(choices);
    const mine = { inputs: inputsOf(choices) };
    begun.value = false;
    running.value = mine;
    problems.delete(key);
    try {
      if (!(await remember(choices))) return;
      drafts.delete(key);
      await project.settled();
      await call('simulations/run', choices);
    } catch (error) {
      const problem = toProblem(error);
      if (problem.code !== 'cancelled') problems.set(key, problem);
    } finally {
      if (running.value === mine) running.value = null;
      ended.value++;
    }
  }

  return {
    progress,
    ended,
    inputsOf,
    lastRun,
    choicesOf,
    run,
    choose: (choices: SimulationChoices) => void drafts.set(keyOf(choices), choices),
    problemOf: (place: Place) => problems.get(keyOf(place)),
    isRunning: (choices: SimulationChoices) => running.value?.inputs === inputsOf(choices),
    cancel: () => void call('app/cancel', { id: SIMULATION_JOB }).catch(useToasts().fail),
  };
});
