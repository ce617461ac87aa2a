import type { Study } from '@compute/methods/framework/study';
import { digitsFor } from '@shared/numbers';
import { criterionDigits } from '@shared/print-estimate';
import type { TableModel, TableRow } from '@shared/table';
import { BLANK, headerRow, labelledRow, numberCell } from '@shared/table-cells';
import { countInWords } from '@shared/wording';
import {
  searchedName,
  searchSchema,
  SELECTION_CAVEAT,
  type ModelAverage,
  type Search,
  type SearchedModel,
  type SearchOptions,
} from './outcome';

const LISTED = 20;
const LONGEST_NAME = 36;

/** Where the names would not fit a page, the candidates are numbered, and `key` explains the numbers. */
function namesFor(listed: SearchedModel[]): { nameOf: (model: SearchedModel) => string; key: string[] } {
  if (listed.every((model) => searchedName(model).length <= LONGEST_NAME))
    return { nameOf: searchedName, key: [] };
  const blocks = [...new Set(listed.flatMap(({ added }) => added))];
  const numbers = ({ added }: SearchedModel) =>
    added.map((block) => blocks.indexOf(block) + 1).sort((a, b) => a - b);
  return {
    nameOf: (model) => (model.added.length > 0 ? `[${numbers(model).join(', ')}]` : searchedName(model)),
    key: [`Candidates: ${blocks.map((block, index) => `[${index + 1}] ${block}`).join('; ')}.`],
  };
}

function averageRows(average: ModelAverage, digits: number): TableRow[] {
  const averaged = average.coefficients.map(({ term, estimate, weight }) =>
    labelledRow(term, [
      numberCell(estimate, digitsFor([estimate], 3)),
      BLANK,
      BLANK,
      BLANK,
      BLANK,
      numberCell(weight, 3),
    ]),
  );
  return [
    labelledRow('Model average', [BLANK, BLANK, numberCell(average.ccv, digits), BLANK, BLANK, BLANK]),
    ...averaged,
  ];
}

function searchTable({ label, n, clusters, models, average, notes }: Search, modelName: string): TableModel {
  const listed = models.filter(({ weight }, index) => index < LISTED || weight);
  const digits = criterionDigits(models[0].ccv);
  const gapDigits = digitsFor(
    listed.map(({ difference }) => difference),
    digits,
  );
  const { nameOf, key } = namesFor(listed);
  const ranking = listed.map((model) =>
    labelledRow(`${models.indexOf(model) + 1}. ${nameOf(model)}${model.unidentified ? ' †' : ''}`, [
      numberCell(model.parameters, 0),
      numberCell(model.cv, digits),
      { ...numberCell(model.ccv, digits), bold: model.difference === 0 },
      numberCell(model.difference || null, gapDigits),
      numberCell(model.differenceSe, gapDigits),
      ...(average ? [numberCell(model.weight || null, 3)] : []),
    ]),
  );
  const headings = ['Coefficients', 'CV', label, 'Behind', 'Std. error', ...(average ? ['Weight'] : [])];
  const scope = `${countInWords(models.length, 'model')} on ${countInWords(n, 'row')}${clusters ? ` in ${countInWords(clusters, 'cluster')}` : ''}.`;
  return {
    title: `Model search from ${modelName}`,
    header: [headerRow('Terms added', headings)],
    sections: average ? [ranking, averageRows(average, digits)] : [ranking],
    notes: [
      ...key,
      listed.length < models.length
        ? `${scope} Listed are the leading ${LISTED}${average ? ', and any other with a weight' : ''}.`
        : scope,
      ...(average
        ? ['Under the average are its coefficients, each with the total weight of the models that have it.']
        : []),
      ...notes,
      SELECTION_CAVEAT,
    ],
  };
}

export const search: Study<SearchOptions, Search> = {
  options: searchSchema.describe('Ranks by CCV the models that add candidate terms.'),
  needs: ['cross-validation', 'open-formula'],
  load: async () => ({ run: (await import('./run')).searchModels }),
  table: searchTable,
};
