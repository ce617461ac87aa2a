import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { toProblem } from '@shared/errors';
import { MAX_THREADS } from '@shared/limits';
import { errorCode } from '../../file-errors';
import { VERSION } from '../../locations';
import type { DescribeOptions } from './describe';
import type { RunOptions } from './run';
import { addExperiments } from './simulate-command';
import { printJson, printMessage } from './terminal';

// Each command's code is loaded only when it is called, so that the program starts quickly.

const WRONG_CALL = 2;

const integerBetween = (least: number, most: number) => (text: string) => {
  const value = Number(text);
  if (/^\d+$/.test(text) && value >= least && value <= most) return value;
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const program = new Command('clusterwise')
  .description('A workbench for regression on clustered data. With no command, opens the app.')
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('Run "clusterwise --help" for the commands and their options.')
  .helpCommand(true)
  .argument('[file]', 'a project, an analysis file or a data file')
  .allowExcessArguments()
  .action(async (file?: string) => {
    const { checkCall, openApp } = await import('./open-app');
    checkCall(program);
    await openApp(file);
  });

const command = (name: string) => program.command(name).allowExcessArguments(false);

command('serve')
  .description('serve the app to a browser on this machine, and print its address')
  .argument('[file]', 'a project, an analysis file or a data file')
  .option('--port <n>', 'the port (default: any free one)', integerBetween(0, 65535))
  .action(async (file: string | undefined, { port = 0 }: { port?: number }) => {
    const { serveApp } = await import('../browser/server');
    console.log(await serveApp(file, port));
  });

command('run')
  .description('estimate every model, and print a table')
  .argument('<file>', 'an analysis file or a project')
  .option('--json', 'print the results as JSON')
  .option('--report <out>', 'write the report, as .docx or .tex')
  .option(
    '--table <out>',
    'write the table, in the format of the extension; repeatable',
    (path, paths: string[] = []) => [...paths, path],
  )
  .option('--refresh', 'rewrite every file that the tables of a project were exported to')
  .option('--yes', 'with --refresh, do not ask first')
  .option('--save <out.clusterwise>', 'write a project with the data, models and results')
  .option('--threads <n>', 'worker threads (default: every core)', integerBetween(1, MAX_THREADS))
  .action(async (file: string, options: RunOptions) => {
    // The worker starts first, and loads its code while this thread loads its own.
    const { JobPool } = await import('../../jobs/pool');
    const pool = new JobPool({ workers: 1, threads: options.threads, preload: ['read-data', 'estimate'] });
    try {
      await (await import('./run')).run(file, options, pool);
    } finally {
      await pool.close();
    }
  });

addExperiments(
  command('simulate').description('run a Monte Carlo experiment'),
  integerBetween(1, MAX_THREADS),
);

command('replicate')
  .description('write the data, an analysis file, and scripts for R and Stata')
  .argument('<file>', 'an analysis file or a project')
  .requiredOption('--out <folder>', 'the folder to write, or a name that ends in .zip')
  .action(async (file: string, options: { out: string }) =>
    (await import('./replicate')).replicate(file, options),
  );

command('export')
  .description('write the prepared data as CSV or Stata')
  .argument('<file>', 'an analysis file or a project')
  .argument('<out>', 'a name that ends in .csv or .dta')
  .option('--dataset <name>', 'one of the further data sets (default: the main data)')
  .action(async (file: string, out: string, { dataset }: { dataset?: string }) =>
    (await import('./export-data')).exportPrepared(file, out, dataset),
  );

command('describe')
  .description('show how a data file is read')
  .argument('<data>', 'a data file')
  .option('--json', 'print the description as JSON')
  .option('--sheet <name>', 'the sheet of a workbook')
  .option('--range <cells>', 'the cells of the sheet, such as B3:H200')
  .option('--import <json>', 'how to read the file, as the "import" key of an analysis file')
  .action(async (file: string, options: DescribeOptions) =>
    (await import('./describe')).describe(file, options),
  );

command('schema')
  .description('print the JSON Schema of an analysis file')
  .action(async () => printJson((await import('@contract/analysis')).analysisJsonSchema()));

// A reader such as `head` may stop before the output ends.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
    return;
  }
  const { code, message } = toProblem(error);
  printMessage(message);
  process.exitCode = code === 'wrong-call' || code === 'bad-parameter' ? WRONG_CALL : 1;
});
