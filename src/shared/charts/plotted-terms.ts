import type { Coefficient } from '../result';

const USUAL_ROWS = 10;

/** The formula terms plotted at first: the leading one, then each later one whose rows still fit. */
export function usualSources(bySource: Map<string, Coefficient[]>): string[] {
  const sources: string[] = [];
  let rows = 0;
  for (const [source, coefficients] of bySource) {
    if (coefficients[0].term === '(Intercept)') continue;
    if (rows > 0 && rows + coefficients.length > USUAL_ROWS) continue;
    sources.push(source);
    rows += coefficients.length;
  }
  return sources;
}
