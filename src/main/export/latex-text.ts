const GREEK_LETTERS = 'αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ';
const GREEK_NAMES =
  `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma
  sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(
    /\s+/,
  );

/** Greek letters that TeX has no name for, since they look like Latin ones. */
const GREEK_LOOKALIKES = 'ΑΒΕΖΗΙΚΜΝΟΡΤΧο';
const LATIN_LOOKALIKES = 'ABEZHIKMNOPTXo';

const MATH_SIGNS = {
  '−': '-',
  '×': '\\times',
  '≤': '\\leq',
  '≥': '\\geq',
  '≠': '\\neq',
  '≈': '\\approx',
  '∞': '\\infty',
  '∪': '\\cup',
  '√': '\\surd',
};

const REPLACEMENTS = new Map<string, string>([
  ...[...'%&#${}'].map((sign) => [sign, `\\${sign}`] as const),
  ...[...GREEK_LETTERS].map((letter, index) => [letter, `$\\${GREEK_NAMES[index]}$`] as const),
  ...[...GREEK_LOOKALIKES].map((letter, index) => [letter, LATIN_LOOKALIKES[index]] as const),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹'].map((sign, digit) => [sign, `\\textsuperscript{${digit}}`] as const),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((sign, digit) => [sign, `\\textsubscript{${digit}}`] as const),
  ...Object.entries(MATH_SIGNS).map(([sign, command]) => [sign, `$${command}$`] as const),
  // At the start of a row, LaTeX would read these as arguments of the command that ended the last one.
  ...[...'[]*'].map((sign) => [sign, `{${sign}}`] as const),
  ['_', '\\_'],
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['"', '\\textquotedbl{}'],
  ['`', '\\textasciigrave{}'],
  ['†', '\\dag{}'],
  ['\u00a0', '~'],
]);

/** What pdfLaTeX sets in the T1 encoding: Latin-1, most of Latin Extended-A, and common punctuation. */
const T1_CHARACTERS = /^(?![ĦħĸĿŀŉŦŧſ])[ -~¡-žȘ-ț–—‘’‚“”„‡•…‰€™→]$/;

const isSettable = (character: string) => REPLACEMENTS.has(character) || T1_CHARACTERS.test(character);

/** Sets text in another script where the engine can, and otherwise warns and prints a placeholder. */
export const OTHER_SCRIPT_MACRO = String.raw`\DeclareRobustCommand{\otherscript}[2]{\ifdefined\Umathchar#2\else
  \ifcsname T@#1\endcsname{\fontencoding{#1}\selectfont#2}\else
  \GenericWarning{}{LaTeX Warning: This table has letters that need XeLaTeX or LuaLaTeX}[?]\fi\fi}`;

function encodingOf(run: string): string {
  if (/^[Ѐ-џҐґ]+$/.test(run)) return 'T2A';
  return /^[Ά-ώ]+$/.test(run) ? 'LGR' : 'none';
}

function escapeRun(run: string): string {
  const characters = [...run];
  if (!characters.every(isSettable)) return `\\otherscript{${encodingOf(run)}}{${run}}`;
  return characters.map((character) => REPLACEMENTS.get(character) ?? character).join('');
}

/** Plain text as LaTeX that prints it as typed. */
export function escapeLatex(text: string): string {
  return (
    text
      .normalize()
      .replace(/(?:[^\S\u00a0]|\p{Cc})+/gu, ' ')
      // A Greek or Cyrillic word is set as a whole; any other character on its own.
      .replace(/[Ά-ώ]+|[Ѐ-џҐґ]+|[^]/gu, escapeRun)
      // Doubled, these would join into a dash or a quotation mark.
      .replace(/([-,'])(?=\1)/g, '$1{}')
  );
}
