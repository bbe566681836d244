const inMath = (commands: Record<string, string>): [string, string][] =>
  Object.entries(commands).map(([character, command]) => [character, `$${command}$`]);

const GREEK =
  `alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau
    upsilon varphi chi psi omega`
    .split(/\s+/)
    .map((name, i): [string, string] => [
      String.fromCharCode(0x3b1 + i),
      name === 'o' ? '$o$' : `$\\${name}$`,
    ]);

/** What LaTeX would read as a command, set as another character, or not know with pdflatex. */
const SPELLINGS = new Map<string, string>([
  ...[...'&%$#_{}'].map((character): [string, string] => [character, `\\${character}`]),
  ...Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    '"': '\\textquotedbl{}',
    '`': '\\textasciigrave{}',
    // A row that begins with one of these would be read as an argument of the line break before it.
    '[': '{[}',
    '*': '{*}',
    '†': '\\dag{}',
  }),
  ...inMath({ '−': '-', '∞': '\\infty', '≤': '\\leq', '≥': '\\geq', '≠': '\\neq', '≈': '\\approx' }),
  ...inMath({ '→': '\\to', '↔': '\\leftrightarrow', Δ: '\\Delta', Σ: '\\Sigma', Ω: '\\Omega' }),
]);
const GREEK_LETTERS = new Map(GREEK);

/** The characters that pdflatex sets with the T1 encoding: most of Latin up to U+017E, and usual punctuation. */
const SETS_WITH_PDFLATEX = /^(?![ĦħĸĿŀŉŦŧ])[\n -~\u00a0-\u017eȘșȚț–—‘’‚“”„•…‰€™]$/u;

export function escapeLatex(text: string): string {
  const plain = text.normalize('NFC').replace(/[\p{Cc}\p{Zl}\p{Zp}\u2000-\u200a\u202f]+/gu, ' ');
  // A Greek letter on its own is a symbol; in a word it stays as typed.
  const isGreekWord = /\p{Script=Greek}{2}/u.test(plain);
  const spell = (character: string): string =>
    isGreekWord && /\p{Script=Greek}/u.test(character)
      ? character
      : (SPELLINGS.get(character) ?? GREEK_LETTERS.get(character) ?? character);
  return Array.from(plain, spell)
    .join('')
    .replace(/([-,'])(?=\1)/g, '$1{}');
}

/** Whether escaped text holds a script that needs lualatex or xelatex, and a font that has it. */
export function needsUnicodeEngine(latex: string): boolean {
  return [...new Set(latex)].some((character) => !SETS_WITH_PDFLATEX.test(character));
}
