// Cache keys for what a fit was made from. Two keys are equal only if the values and the labels behind them are.
import { findColumn, variablesOf } from '@compute/data/columns';
import { variablesInTyped } from '@compute/data/expression/parse';
import type { Design } from '@compute/model/design/design';
import type { SampleRequest } from '@compute/model/sample/sample';
import type { Column, Dataset } from '@shared/data';

export class Keys {
  /** `hashes` has an entry for each of the dataset's columns. */
  constructor(
    private readonly dataset: Dataset,
    private readonly hashes: Map<string, string>,
  ) {}

  column(column: Column): string {
    const { name } = column;
    return JSON.stringify(
      this.dataset.columns.includes(column) ? this.variable(name) : this.expression(name),
    );
  }

  /** A key for everything that decides the sample, except missing values of the outcome and the regressors. */
  layout({ sample, cluster = [], fixedEffects, slopes = [], weights }: SampleRequest): string {
    return JSON.stringify([
      this.dataset.rows,
      sample?.trim() ? this.expression(sample) : null,
      cluster.map(this.variable),
      fixedEffects.map((names) => names.map(this.variable)),
      slopes.map(({ by, expressions }) => [
        by.map(this.variable),
        expressions.map((text) => this.expression(text)),
      ]),
      weights ? this.variable(weights) : null,
    ]);
  }

  /** A key for the outcome, and then one for each regressor. Each also says whether the columns are centred. */
  design({ columns, outcome, regressors, hasConstant }: Design): string[] {
    const sources = new Map(columns.map((column) => [column.values, this.column(column)]));
    return [outcome, ...regressors].map(({ term, ingredients }) => {
      const parts = ingredients.map(({ values, ...use }) => {
        if (!sources.has(values)) throw new Error(`${term} is not made from the design's columns`);
        return [sources.get(values), use];
      });
      return JSON.stringify([hasConstant, term, parts]);
    });
  }

  private readonly variable = (name: string): unknown => {
    const { values: _values, levels: _levels, ...header } = findColumn(this.dataset, name);
    return [this.hashes.get(name), header];
  };

  /** Lags depend on the panel too. */
  private expression(text: string): unknown {
    const { panel } = this.dataset;
    const index = panel ? [panel.unit, panel.time].map((name) => [name, this.hashes.get(name)]) : null;
    return [text, variablesInTyped(text, variablesOf(this.dataset)).map(this.variable), index, panel?.step];
  }
}
