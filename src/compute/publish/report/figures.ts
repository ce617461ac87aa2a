import { coefficientAxis } from '@compute/methods/framework/ratios';
import {
  chartRowsOf,
  COEFFICIENT_PLOT,
  FIGURE_NAMES,
  linkOf,
  ownFigureOf,
  standsApart,
} from '@compute/methods/framework/reading';
import type { StudyFigure } from '@compute/methods/framework/study';
import { drawFigure, USUAL_WIDTH } from '@shared/charts/draw-figure';
import { intervalChart } from '@shared/charts/interval-chart';
import { lineChart } from '@shared/charts/line-chart';
import { predictionPlot } from '@shared/charts/prediction-plot';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { coverageNote, hasPredictedValues, isSamePrediction, predictionTitle } from '@shared/predictions';
import { PIXELS_PER_INCH, PREDICTION_PLOT, type Figure, type FigureSpec } from '@shared/report';
import type { ModelResult } from '@shared/result';
import { MAX_PLOTTED, plottedCoefficients } from './plotted-terms';

const undrawable = ({ name }: ModelResult, lack: string) =>
  new UserError('no-figure', `Model ${name} has ${lack}. Remove its figure from the report.`);

function methodFigure(spec: FigureSpec, result: ModelResult): Figure {
  const figure = ownFigureOf(result, spec.kind);
  if (!figure) throw undrawable(result, `no ${FIGURE_NAMES[spec.kind].toLowerCase()}`);
  const { chart, data, legend } = figure.draw(result, linkOf(result));
  return drawFigure(chart, data, spec, legend);
}

function coefficientFigure(spec: FigureSpec, result: ModelResult, plot: ModelSpec['plot']): Figure {
  const rows = plottedCoefficients(result, plot)
    .slice(0, MAX_PLOTTED)
    .flatMap((row) => chartRowsOf(row.label, row, result));
  if (rows.length === 0 || standsApart(result)) throw undrawable(result, 'no coefficient to plot');
  const labelWidth = 0.4 * (spec.width ?? USUAL_WIDTH) * PIXELS_PER_INCH;
  return drawFigure(intervalChart, { rows, ...coefficientAxis(result), labelWidth }, spec);
}

function predictionFigure(spec: FigureSpec, result: ModelResult): Figure {
  const { prediction: wanted } = spec;
  const found = result.predictions?.find((each) => !wanted || isSamePrediction(each, wanted));
  if (!found || !hasPredictedValues(found))
    throw undrawable(result, wanted ? predictionTitle(wanted, 'no predicted values') : 'no predicted values');
  const { data, legend } = predictionPlot(found, result);
  const title = predictionTitle(found, `Predicted values of model ${result.name}`);
  const caption = spec.bands === 'none' ? title : `${title}. ${coverageNote(found)}`;
  return { ...drawFigure(lineChart, data, spec, legend), title: caption };
}

/** The note stays under a caption of the user's own, since the figure may mislead without it. */
export function drawStudyFigure(
  { title, ...spec }: FigureSpec,
  figure: StudyFigure,
  outcome: unknown,
  model: string,
): Figure {
  const { chart, data, legend, note } = figure.draw(outcome);
  const caption = title || `${figure.name} of model ${model}`;
  return {
    ...drawFigure(chart, data, spec, legend),
    title: note && !caption.includes(note) ? `${caption.replace(/\.$/, '')}. ${note}` : caption,
  };
}

/** A figure of the report. Its title is left out of the drawing, since it becomes the caption. */
export function drawModelFigure(
  { title, ...spec }: FigureSpec,
  result: ModelResult,
  plot?: ModelSpec['plot'],
): Figure {
  if (spec.kind === PREDICTION_PLOT) {
    const figure = predictionFigure(spec, result);
    return { ...figure, title: title || figure.title };
  }
  const figure =
    spec.kind === COEFFICIENT_PLOT ? coefficientFigure(spec, result, plot) : methodFigure(spec, result);
  const name = spec.kind === COEFFICIENT_PLOT && result.ratio ? `${result.ratio}s` : FIGURE_NAMES[spec.kind];
  return { ...figure, title: title || `${name} of model ${result.name}` };
}
