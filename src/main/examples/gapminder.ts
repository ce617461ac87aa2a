import { textColumn } from '@compute/data/columns';
import { labelledColumn } from '@compute/data/labelled';
import type { Dataset } from '@shared/data';
import { countries, years } from '../../../resources/examples/gapminder.json';
import { numberedModels, type Example } from './example';

const CREDIT = 'Data from the Gapminder Foundation (gapminder.org), CC BY 4.0, via vega-datasets.';

const REGIONS = {
  0: 'South Asia',
  1: 'Europe and Central Asia',
  2: 'Sub-Saharan Africa',
  3: 'The Americas',
  4: 'East Asia and Pacific',
  5: 'Middle East and North Africa',
};

const NOTES = [
  'Do women have fewer children as people live longer? Every model has country fixed effects, so it uses only changes within a country. These are associations, not causal effects.',
  'The country effects are nested in the clusters, so Compare ranks the models by WCCV: how well each predicts the path of a country that it has not seen.',
  'Things to try: weight by population, or remove the country effects from one model and see why Compare no longer ranks it with the others.',
  `${CREDIT} Gapminder fills gaps with estimates and uses today’s borders.`,
];

function countryPanel(): Dataset {
  const names = countries.flatMap(({ name }) => years.map(() => name));
  const series = (key: 'fertility' | 'lifeExpectancy' | 'population') =>
    countries.flatMap((country) => country[key]);
  const periods = countries.flatMap(() => years);
  const regions = countries.flatMap(({ region }) => years.map(() => region));
  return {
    rows: names.length,
    columns: [
      { ...textColumn('country', names), label: 'Country' },
      labelledColumn('year', 'Year', periods),
      labelledColumn('region', 'Region', regions, REGIONS),
      labelledColumn('fertility', 'Children per woman', series('fertility')),
      labelledColumn('life_expectancy', 'Life expectancy in years', series('lifeExpectancy')),
      labelledColumn('population', 'Population', series('population')),
    ],
  };
}

export const gapminder: Example = {
  info: {
    id: 'gapminder',
    title: 'Longer lives, smaller families',
    description: 'Fertility and life expectancy in 62 countries, 1955 to 2005: a panel with fixed effects.',
    credit: CREDIT,
  },
  build: () => ({
    dataset: countryPanel(),
    document: {
      panel: { unit: 'country', time: 'year' },
      variables: [
        {
          name: 'life',
          expression: '(life_expectancy - 65) / 10',
          label: 'Life expectancy (decades over 65)',
        },
        { name: 'life_squared', expression: 'life^2', label: 'Life expectancy, squared' },
        { name: 'log_population', expression: 'log(population)', label: 'Log population' },
      ],
      models: numberedModels(
        [
          'fertility ~ life | country',
          'fertility ~ life | country + year',
          'fertility ~ life + life_squared | country + year',
          'fertility ~ life + life_squared + log_population | country + year',
        ],
        'country',
      ),
      tables: [{ id: 'table-1', title: 'Fertility and life expectancy, 1955–2005', notes: CREDIT }],
      notes: NOTES.join('\n\n'),
    },
  }),
};
