import { findColumn } from '../../data/columns';
import { adjacencyOf, readLinks } from './links';
import type { Partners, RuleContext, RuleOf } from './rule';

/**
 * A path of at most `steps` links, each in either direction, joins s and t within their cluster. It may pass
 * through a row that the sample dropped: a friend of a friend is one even if the friend's age is missing.
 */
export function networkPartners(rule: RuleOf<'network'>, context: RuleContext): Partners {
  const { nodes, from, to } = readLinks(rule, findColumn(context.dataset, rule.id), context);
  const { starts, ends } = adjacencyOf({ nodes, from: from.concat(to), to: to.concat(from) });
  const { steps = 1 } = rule;
  const rows = context.sample.rows.length;
  const queue = new Int32Array(nodes);
  const reachedIn = new Int32Array(nodes);
  let search = 0;
  return (s, _g, visit) => {
    reachedIn[s] = ++search;
    queue[0] = s;
    for (let step = 0, head = 0, tail = 1; step < steps && head < tail; step++) {
      for (const stepEnd = tail; head < stepEnd; head++) {
        for (let link = starts[queue[head]]; link < starts[queue[head] + 1]; link++) {
          const node = ends[link];
          if (reachedIn[node] === search) continue;
          reachedIn[node] = search;
          queue[tail++] = node;
          if (node < rows) visit(node);
        }
      }
    }
  };
}
