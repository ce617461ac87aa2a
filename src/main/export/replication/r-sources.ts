// The R functions, of which a script holds only those that its models need.
import type { ScriptFit } from '@compute/publish/replication/plan';
import { refitsClusters } from '@shared/se-kinds';
import adjustment from './r/adjustment.R?raw';
import bands from './r/bands.R?raw';
import basics from './r/basics.R?raw';
import conventional from './r/conventional.R?raw';
import cr2 from './r/cr2.R?raw';
import effects from './r/effects.R?raw';
import jackknife from './r/jackknife.R?raw';
import jointTests from './r/joint-tests.R?raw';
import leastSquares from './r/least-squares.R?raw';
import leaveOutErrors from './r/leave-out.R?raw';
import refits from './r/refits.R?raw';
import report from './r/report.R?raw';
import sample from './r/sample.R?raw';
import saved from './r/saved.R?raw';
import slopes from './r/slopes.R?raw';
import terms from './r/terms.R?raw';

const always = (): boolean => true;

/** A method with a fit of its own brings its standard errors too. */
const usual = (isNeeded: (fit: ScriptFit) => boolean) => (fit: ScriptFit) =>
  !fit.scripts.r.own && isNeeded(fit);

const SOURCES: [source: string, isNeeded: (fit: ScriptFit) => boolean][] = [
  [basics, always],
  [sample, always],
  [effects, always],
  [slopes, (fit) => fit.slopes.some(Boolean)],
  [terms, always],
  [leastSquares, always],
  [conventional, usual(({ se }) => se !== 'cr2' && !refitsClusters(se))],
  [refits, usual(({ se, saves }) => refitsClusters(se) || saves.length > 0)],
  [jackknife, usual(({ se }) => se === 'jackknife' || se === 'cr3')],
  [leaveOutErrors, ({ se }) => se === 'leave-out' || se === 'leave-out-detrended'],
  [cr2, ({ se }) => se === 'cr2'],
  [adjustment, usual(({ se, cluster }) => se === 'cr2' || (se === 'jackknife' && cluster.length < 2))],
  [saved, ({ saves }) => saves.length > 0],
  [report, always],
  [jointTests, ({ tests, scripts }) => tests.length > 0 || !!scripts.r.testsJointly],
  [bands, (fit) => fit.bands.length > 0],
];

export const rSourcesFor = (fits: ScriptFit[]): string[] => [
  ...SOURCES.flatMap(([source, isNeeded]) => (fits.some(isNeeded) ? source : [])),
  ...new Set(fits.flatMap(({ scripts }) => scripts.r.source ?? [])),
];
