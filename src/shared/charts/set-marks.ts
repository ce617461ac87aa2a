type Point = number[];

const HEAD = 6;

function arrowhead(tip: Point, [dx, dy]: Point, fill: string) {
  const [x, y] = [tip[0] - dx * HEAD, tip[1] - dy * HEAD];
  const points = [tip, [x + dy * 3.5, y + dx * 3.5], [x - dy * 3.5, y - dx * 3.5]];
  return { type: 'polygon' as const, shape: { points }, style: { fill } };
}

export function lineMark([x1, y1]: Point, [x2, y2]: Point, stroke: string, lineWidth = 1, dashed = false) {
  const style = { stroke, lineWidth, ...(dashed && { lineDash: [4, 3] }) };
  return { type: 'line' as const, shape: { x1, y1, x2, y2 }, style };
}

export function textMark(
  [x, y]: Point,
  text: string,
  fill: string,
  font: string,
  align: 'left' | 'center' = 'left',
) {
  const style = { text, fill, font: `11px ${font}`, align, verticalAlign: 'middle' as const };
  return { type: 'text' as const, x, y, style };
}

/** One piece of a confidence set along an axis. An arrowhead marks a side that goes on for ever. */
export function pieceMarks(
  { from, to, openBelow, openAbove }: { from: number; to: number; openBelow: boolean; openAbove: boolean },
  place: (value: number) => Point,
  direction: 'across' | 'up',
  colour: string,
) {
  const [dx, dy] = direction === 'across' ? [1, 0] : [0, -1];
  const [start, end] = [place(from), place(to)];
  const moved = ([x, y]: Point, by: number) => [x + dx * by, y + dy * by];
  return [
    lineMark(moved(start, openBelow ? HEAD : 0), moved(end, openAbove ? -HEAD : 0), colour, 2),
    ...(openBelow ? [arrowhead(start, [-dx, -dy], colour)] : []),
    ...(openAbove ? [arrowhead(end, [dx, dy], colour)] : []),
  ];
}

/** The least and the most of the values, with a margin that leaves room for a ray beyond each. */
export function paddedRange(values: number[], share = 0.15): [number, number] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least || Math.abs(most) || 1) * share;
  return [least - margin, most + margin];
}
