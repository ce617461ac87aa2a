import { currentModel } from '@renderer/models/actions';
import { RESULT_TABS } from '@renderer/models/results/tabs';
import { useModelStates } from '@renderer/stores/models';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { TOPICS, type Topic } from './topics';

function topicOfModel(): Topic {
  const model = currentModel();
  const result = model && useModelStates().lastResultOf(model.id);
  const tab = RESULT_TABS.slice(1).find(({ value }) => value === useNavigation().resultTab);
  if (result && tab?.appliesTo(result)) return tab.value;
  return model?.estimator && model.estimator !== 'ols' ? model.estimator : 'models';
}

/** The address of the help on what the window shows now. */
export function topicOfScreen(): string {
  const { screen } = useNavigation();
  if (!useProject().saved && screen !== 'simulate') return TOPICS.welcome;
  return TOPICS[screen === 'models' ? topicOfModel() : screen];
}
