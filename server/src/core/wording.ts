import { distance } from 'fastest-levenshtein';

const MAX_COMPARED_LENGTH = 300;
const MAX_EXACT_DIGITS = 9;

/** `176,851`, or `3.0e90` when the digits would say little. */
export function formatCount(count: bigint | number): string {
  const digits = count.toString();
  if (digits.length <= MAX_EXACT_DIGITS) return digits.replace(/\B(?=(\d{3})+$)/g, ',');
  const leading = Math.round(Number(digits.slice(0, 3)) / 10);
  return leading === 100 ? `1.0e${digits.length}` : `${(leading / 10).toFixed(1)}e${digits.length - 1}`;
}

export function counted(count: bigint | number, singular: string, plural: string = `${singular}s`): string {
  return `${formatCount(count)} ${count.toString() === '1' ? singular : plural}`;
}

/** `a, b and c`, or `a, b and 7 more`. */
export function listed(items: readonly string[], most: number = 6): string {
  if (items.length > most)
    return `${items.slice(0, most - 1).join(', ')} and ${formatCount(items.length - most + 1)} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Runs of one array are written `slot[0..99]`. */
export function namesInBrief(names: readonly string[]): string[] {
  const runs: { stem: string; first: number; last: number }[] = [];
  for (const name of names) {
    const [, stem = name, index = NaN] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const run = runs.at(-1);
    if (run?.stem === stem && run.last + 1 === Number(index)) run.last++;
    else runs.push({ stem, first: Number(index), last: Number(index) });
  }
  return runs.map(({ stem, first, last }) =>
    Number.isNaN(first) ? stem : `${stem}[${first === last ? first : `${first}..${last}`}]`,
  );
}

/** `0.104`, `1.2e-7` or `∞`. A chance just below 1 never shows as 1. */
export function formatNumber(value: number, digits: number = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : '∞';
  const rounded = Number(value.toPrecision(digits));
  if (rounded === 1 && value < 1) return `1 - ${formatNumber(1 - value, 2)}`;
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? `${rounded}` : rounded.toExponential().replace('+', '');
}

/** The candidate that the name most likely misspells. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_COMPARED_LENGTH) return undefined;
  const letters = (word: string): string => [...word.toLowerCase()].sort().join('');
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > bestCost) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    // Two letters that changed places are one slip.
    const cost = edits === 2 && letters(name) === letters(candidate) ? 1 : edits;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? '' : ` Did you mean '${suggestion}'?`;
}

export function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|$#]/g, '\\$&');
}

export function markdownCode(text: string): string {
  const fence = fenceFor(text, 1);
  return fence.length === 1 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}

export function markdownBlock(text: string, language: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

function fenceFor(text: string, least: number): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  return '`'.repeat(Math.max(least, longestRun + 1));
}
