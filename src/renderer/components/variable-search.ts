/** The variables whose name or label holds the query: the exact name first, then names that start with it. */
export function searchVariables<Variable extends { name: string; label?: string }>(
  variables: readonly Variable[],
  query: string,
): Variable[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return [...variables];
  const rank = ({ name, label }: Variable): number => {
    const lower = name.toLowerCase();
    return [
      lower === wanted,
      lower.startsWith(wanted),
      lower.includes(wanted),
      label?.toLowerCase().includes(wanted),
    ].indexOf(true);
  };
  return variables.filter((variable) => rank(variable) >= 0).sort((a, b) => rank(a) - rank(b));
}
