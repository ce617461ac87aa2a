// Every size past which Clusterwise refuses. docs/limits.md lists them, and a test keeps the two alike.

// Data

/** A column of doubles stays under Electron's 2 GiB, and a pair of row numbers fits one double exactly. */
export const MAX_ROWS = 90_000_000;
/** As many as Stata MP holds. */
export const MAX_VARIABLES = 120_000;
/** What a gzipped file, an R file, the rows of an SPSS file or one Parquet column may unpack to: one buffer holds no more. */
export const MAX_UNPACKED_BYTES = 2e9;
/** One unpacked part of a workbook. A string holds little more. */
export const MAX_SHEET_BYTES = 500e6;
/** Empty ones included: one stray cell far from the table would otherwise fill the memory. */
export const MAX_SHEET_CELLS = 50_000_000;
/** Characters in one record of a text file. */
export const MAX_RECORD_LENGTH = 2 ** 26;

// Expressions and formulas

/** Characters. A formula is parsed on every keystroke. */
export const MAX_TEXT_LENGTH = 1_000_000;
/** Levels of brackets, calls and signs. With `MAX_OPERATORS`, it keeps every walk of the tree within the stack. */
export const MAX_NESTING = 200;
/** A long sum is a deep tree without any nesting in its text, so the count is limited too. */
export const MAX_OPERATORS = 1000;
/** The terms of a formula, and the columns that they become. A square matrix of them takes 800 MB. */
export const MAX_TERMS = 10_000;
/** Variables in one interaction. */
export const MAX_ORDER = 50;
export const MAX_DEGREE = 20;
/** Levels of a factor, periods of an event study, and groups of a binned variable. */
export const MAX_LEVELS = 500;

// Estimation

/** The most levels of fixed effects for which dense matrices over the levels are formed. */
export const MAX_DENSE_LEVELS = 3000;
/** Levels of the second effect for which variance components have exact leverages on request. */
export const MAX_EXACT_FIRMS = 6000;
export const MAX_PROJECTIONS = 10_000;
export const MAX_BOOTSTRAP_DRAWS = 1_000_000;
export const MAX_SIMULATION_DRAWS = 100_000;
export const MAX_SEARCH_CANDIDATES = 1000;
export const MAX_SEARCH_SUBSETS = 4096;
/** Unrestricted pairs of rows, for internal instruments: in all, and of one row. */
export const MAX_PAIRS = 50_000_000;
export const MAX_PARTNERS = 3000;
export const MAX_NETWORK_STEPS = 1000;
export const MAX_THREADS = 256;

// The desktop app. Electron's threads share one pool of 16 GiB for buffers, and one heap of 4 GiB for all else.

/** A job has taken up to 38% more than its estimate, and that much must still fit the pool. */
export const DESKTOP_JOB_BYTES = 12e9;
/** One thread's heap. Two imports may run at once, and must leave room for the other threads. */
export const DESKTOP_HEAP_BYTES = 1.5e9;
/** Threads for one job. Four jobs may run at once, and even an idle thread takes some 20 MB of the heap. */
export const DESKTOP_THREADS = 8;

/** The varying slopes of one fixed effect. */
export const MAX_SLOPES = 20;
