import type { JobOptions } from '../../jobs/pool';

/** Text from a file may hold control characters, which a terminal would obey. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function printMessage(message: string): void {
  console.error(printable(message));
}

/** JSON escapes only the lower range of control characters by itself. */
export function printJson(value: unknown): void {
  const escape = (control: string) => `\\u00${control.charCodeAt(0).toString(16)}`;
  console.log(JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escape));
}

/** Shows the progress of `work` on one line of standard error, if that is a terminal, and clears it after. */
export async function withProgress<Result>(
  prefix: string,
  work: (options: JobOptions) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY) return work({});
  const show = (line: string) => stderr.write(`\r${printable(line).slice(0, stderr.columns - 1)}\x1b[K`);
  try {
    return await work({
      onProgress: ({ stage, fraction }) =>
        show(`${prefix}${stage}${fraction === null ? '' : ` ${Math.round(100 * fraction)}%`}`),
    });
  } finally {
    show('');
  }
}

/** Asks on the terminal. Without one, the answer is no. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const { createInterface } = await import('node:readline/promises');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl+C and Ctrl+D reject.
  const answer = await terminal.question(`${question} [y/N] `).catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

/** Says what went wrong and sets the exit code, but lets the rest go on. */
export function reportFailure(message: string): void {
  printMessage(message);
  process.exitCode = 1;
}
