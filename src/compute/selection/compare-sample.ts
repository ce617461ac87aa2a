import type { ModelSpec } from '@shared/analysis';
import type { ModelResult } from '@shared/result';
import { countInWords, listInWords } from '@shared/wording';

/** What a model asks of a row, singletons aside. */
interface Requirements {
  conditions: string[];
  complete: string[];
}

/** The `sample` that gives models the same rows, where there is one, and what the user should know. */
export interface SampleAdvice {
  sample?: string;
  remark?: string;
}

const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/g;

/** The text with all that lies in quotes or brackets blanked out, at the same offsets. */
function topLevel(text: string): string {
  let depth = 0;
  return text
    .replace(QUOTED, (quoted) => '_'.repeat(quoted.length))
    .replace(/[^]/g, (character) => {
      if (character === ')') depth--;
      const shown = depth === 0 ? character : '_';
      if (character === '(') depth++;
      return shown;
    });
}

/** Splits the text itself rather than its syntax tree, so that conditions keep the user's spelling. */
function splitOutside(text: string, separator: '&' | ','): string[] {
  const pieces = topLevel(text).matchAll(new RegExp(`[^${separator}]+`, 'g'));
  return [...pieces]
    .map(({ 0: piece, index }) => text.slice(index, index + piece.length).trim())
    .filter(Boolean);
}

function conjuncts(condition: string): string[] {
  const outline = topLevel(condition);
  if (outline.includes('|')) return [`(${condition})`];
  if (/^\(_*\)$/.test(outline)) return conjuncts(condition.slice(1, -1).trim());
  return outline.includes('&') ? splitOutside(condition, '&').flatMap(conjuncts) : [condition];
}

function requirementsOf(spec: ModelSpec, result: ModelResult): Requirements {
  const needs: Requirements = { conditions: [], complete: [] };
  for (const part of conjuncts(spec.sample?.trim() ?? '').filter(Boolean)) {
    if (!/^complete\s*\(_*\)$/.test(topLevel(part))) needs.conditions.push(part);
    else needs.complete.push(...splitOutside(part.slice(part.indexOf('(') + 1, -1), ','));
  }
  for (const { reason, source } of result.sample.dropped) {
    if (reason === 'zero-weight') needs.conditions.push(`${source ?? `\`${result.weights}\``} > 0`);
    else if (source && (reason === 'missing' || reason === 'undefined')) needs.complete.push(source);
  }
  return needs;
}

const withoutSpaces = (text: string) =>
  text.replace(new RegExp(`(${QUOTED.source})|\\s+`, 'g'), (_, quoted?: string) => quoted ?? '');

const distinct = (texts: string[]) => [...Map.groupBy(texts, withoutSpaces).values()].map(([first]) => first);

function merge(all: Requirements[]): Requirements {
  return {
    conditions: distinct(all.flatMap((needs) => needs.conditions)),
    complete: distinct(all.flatMap((needs) => needs.complete)),
  };
}

const sizeOf = (needs: Requirements) => needs.conditions.length + needs.complete.length;

/** Finds subgroups such as `girl == 0` and `girl == 1`, whose common sample would be empty. */
function exclusiveConditions(conditions: string[]): string[] | undefined {
  const equalities = conditions.flatMap((condition) => {
    const match = /^([\p{L}\d_.]+|`[^`]+`)\s*==\s*(-?[\d.]+|"[^"]*"|'[^']*')$/u.exec(condition);
    if (!match) return [];
    const value = /^["']/.test(match[2]) ? match[2].slice(1, -1) : Number(match[2]);
    return [{ condition, variable: match[1], value }];
  });
  return [...Map.groupBy(equalities, ({ variable }) => variable).values()]
    .find((group) => group.some(({ value }) => value !== group[0].value))
    ?.map(({ condition }) => condition);
}

/** "(2) drops 3 singletons" for each model that drops any. */
function singletonLosses(results: ModelResult[]): string[] {
  return results.flatMap(({ name, sample }) => {
    const rows = sample.dropped.reduce((sum, step) => sum + (step.reason === 'singleton' ? step.rows : 0), 0);
    return rows > 0 ? [`${name} drops ${countInWords(rows, 'singleton')}`] : [];
  });
}

/** For models that differ in nothing but their rows. */
export function adviseOnSample(models: { spec: ModelSpec; result: ModelResult }[]): SampleAdvice {
  const each = models.map(({ spec, result }) => requirementsOf(spec, result));
  const common = merge(each);
  const exclusive = exclusiveConditions(common.conditions);
  if (exclusive)
    return { remark: `There is no common sample: ${listInWords(exclusive)} exclude each other.` };

  const losses = singletonLosses(models.map(({ result }) => result));
  const singletons = `${listInWords(losses)} (rows alone in their level of a fixed effect)`;
  if (each.every((needs) => sizeOf(merge([needs])) === sizeOf(common))) {
    const remedy = 'Give the models the same fixed effects, or leave those levels out of every sample.';
    return losses.length > 0
      ? { remark: `A common sample cannot help, because ${singletons}. ${remedy}` }
      : {};
  }

  const complete = common.complete.length > 0 ? [`complete(${common.complete.join(', ')})`] : [];
  const sample = [...common.conditions, ...complete].join(' & ');
  const effects = models.map(({ result }) =>
    result.fixedEffects
      .map(({ name }) => name)
      .toSorted()
      .join(),
  );
  if (losses.length === 0 || new Set(effects).size === 1) return { sample };
  return { sample, remark: `They may still differ on the common sample, because ${singletons}.` };
}
