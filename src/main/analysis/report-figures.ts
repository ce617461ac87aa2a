// Draws a report's figures from the current results. ECharts is too large to load at every start, so it waits until here.
import { inRatios } from '@compute/methods/framework/ratios';
import { STUDIES, type StudyKind } from '@compute/studies/list';
import type { ProjectDocument } from '@contract/project';
import { UserError } from '@shared/errors';
import { binscatterTitle } from '@shared/explore';
import { uniqueBy } from '@shared/lists';
import type { Figure, FigureSpec, Prose } from '@shared/report';
import type { ModelResult } from '@shared/result';
import type { TableModel } from '@shared/table';
import { trendsTitle } from '@shared/trends';
import { binscatterJob, trendsJob } from './plot-jobs';
import { studyJob, studyTable } from './study-job';
import type { TableSources } from './table-job';

function resultToDraw(model: string | undefined, { estimated, failed }: TableSources): ModelResult {
  const found = estimated.find(({ id }) => id === model);
  if (found) return found.estimation.result;
  const failure = failed.find(({ id }) => id === model);
  const cause = failure
    ? `${failure.name} has no result. ${failure.error.message}`
    : 'its model has no result.';
  throw new UserError(
    'no-figure',
    `A figure cannot be drawn, because ${cause} Correct the model, or remove the figure from the report.`,
  );
}

/** A report has several figures, so a fault must say which. */
async function computed<Outcome>(title: string, compute: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await compute();
  } catch (failure) {
    if (!(failure instanceof UserError) || failure.code === 'cancelled') throw failure;
    throw new UserError(
      'no-figure',
      `“${title}” cannot be drawn. ${failure.message} Or remove the figure from the report.`,
    );
  }
}

const isStudy = (kind: string): kind is StudyKind => Object.hasOwn(STUDIES, kind);

/** The study that a figure draws, if it draws one, with the options that its model keeps. */
async function studyToDraw(
  { kind, model: id }: FigureSpec,
  { models }: ProjectDocument,
  sources: TableSources,
) {
  const model = models.find((each) => each.id === id);
  if (!model || !isStudy(kind)) return undefined;
  const { figure } = STUDIES[kind];
  if (!figure) return undefined;
  const { name } = resultToDraw(id, sources);
  const outcome = await computed(`${figure.name} of model ${name}`, () =>
    sources.obtain(studyJob(model, kind, model.studies?.[kind] ?? {}, sources.data)),
  );
  return { figure, outcome, name, table: studyTable(kind, outcome, model) };
}

/** What the report's methods say of the studies that it draws. */
export const figureMethods = (figures: FigureSpec[]): Prose =>
  [...new Set(figures.map(({ kind }) => kind))]
    .filter(isStudy)
    .flatMap((kind) => STUDIES[kind].figure?.method ?? []);

/** The tables that come with the figures of studies. */
export async function figureTables(
  figures: FigureSpec[],
  document: ProjectDocument,
  sources: TableSources,
): Promise<TableModel[]> {
  const distinct = uniqueBy(figures, ({ kind, model }) => `${kind} ${model}`);
  const studies = await Promise.all(distinct.map((figure) => studyToDraw(figure, document, sources)));
  return studies.flatMap((study) => study?.table ?? []);
}

export async function reportFigure(
  figure: FigureSpec,
  document: ProjectDocument,
  sources: TableSources,
): Promise<Figure> {
  const { model, trends, binscatter } = figure;
  const { data, obtain } = sources;
  const { drawBinscatter, drawTrends } = await import('@compute/publish/report/data-figures');
  if (trends)
    return drawTrends(
      figure,
      trends,
      await computed(trendsTitle(trends), () => obtain(trendsJob(trends, data))),
    );
  if (binscatter) {
    const bins = await computed(binscatterTitle(binscatter), () => obtain(binscatterJob(binscatter, data)));
    return drawBinscatter(figure, binscatter, bins);
  }
  const { drawModelFigure, drawStudyFigure } = await import('@compute/publish/report/figures');
  const study = await studyToDraw(figure, document, sources);
  if (study) return drawStudyFigure(figure, study.figure, study.outcome, study.name);
  const { plot, ratios } = document.models.find(({ id }) => id === model) ?? {};
  return drawModelFigure(figure, inRatios(resultToDraw(model, sources), ratios), plot);
}
