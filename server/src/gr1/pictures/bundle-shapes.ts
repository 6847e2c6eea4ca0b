// How a shape names and describes its variables or constraints.
import { groupBy, unique } from '../../core/collections.js';
import type { Frame, Shape } from '../../core/picture.js';
import { spanKey } from '../../core/text.js';
import { counted, formatCount, listed, namesInBrief } from '../../core/wording.js';
import type { Specification } from '../model.js';
import { idOf, isOdd, type Bundle } from './bundles.js';
import { firstLines } from './drawn.js';
import type { Family } from './members.js';

const MOST_LINES = 3;
const MOST_LINE_NUMBERS = 4;
const MOST_NAMES_DESCRIBED = 12;

const FAMILIES: Record<Family, { readonly frame: string; readonly noun: string }> = {
  assumption: { frame: 'Assumptions', noun: 'assumption' },
  input: { frame: 'Environment', noun: 'environment variable' },
  output: { frame: 'System', noun: 'system variable' },
  guarantee: { frame: 'Guarantees', noun: 'guarantee' },
};

export function frameOf(family: Family): Frame {
  const { frame, noun } = FAMILIES[family];
  return { id: family, label: [frame], description: `The ${noun}s`, spans: [] };
}

export function shapeOf({ variables }: Specification, bundle: Bundle, orbit?: { number: number; size: number }): Shape {
  const [{ family, variable }] = bundle;
  const { noun } = FAMILIES[family];
  const isSingle = bundle.length === 1;
  const core = bundle.filter(({ isInCore }) => isInCore);
  const isAllInCore = core.length === bundle.length;
  const nearMisses = unique(bundle.flatMap(({ nearMiss }) => nearMiss ?? []));
  const read = unique(bundle.flatMap(({ reads }) => reads)).sort((a, b) => a - b);
  const sentences = [
    `${isSingle ? `The ${noun}` : `${counted(bundle.length, noun)}${orbit ? ' in one orbit' : ''}:`} ${inFull(bundle)}${
      orbit && isSingle ? `, in an orbit of ${formatCount(orbit.size)}` : ''
    }.`,
    read.length > 0 && `Reads ${inFull(read.map(own => variables[own]))}.`,
    core.length > 0 && `In the unrealizable core${isAllInCore ? '' : `: ${inFull(core)}`}.`,
    ...nearMisses.map(message => `Near miss: ${message}`),
  ];
  return {
    kind: variable === undefined ? 'constraint' : 'variable',
    id: idOf(bundle),
    frame: family,
    label: [
      ...firstLines(shortNames(bundle), MOST_LINES),
      ...(core.length === 0 ? [] : [isAllInCore ? 'in the core' : `${formatCount(core.length)} in the core`]),
      ...(nearMisses.length > 0 ? ['near miss'] : []),
    ],
    description: sentences.filter(Boolean).join(' '),
    spans: [...new Map(bundle.map(({ span }) => [spanKey(span), span])).values()],
    orbit: orbit?.number,
    copies: orbit && !isSingle ? formatCount(bundle.length) : undefined,
    isOdd: isOdd(bundle),
  };
}

/** `served[0..7]`, `exclusive[…]` for scattered indices, and `lines 12, 14` for constraints without a label. */
export function shortNames(bundle: Bundle): string[] {
  const families = [...groupBy(bundle, ({ name }) => name.replace(/(\[-?\d+\])+$/, ''))];
  const names = families.flatMap(([stem, own]) => {
    const runs = namesInBrief(own.map(({ name }) => name));
    return runs.length > 2 ? `${stem}[…]` : runs;
  });
  const lineOf = (name: string): string | undefined => /^(?:asm|gar) at line (\d+)$/.exec(name)?.[1];
  const lines = names.flatMap(name => lineOf(name) ?? []);
  if (lines.length < 2) return names;
  return [...names.filter(name => !lineOf(name)), `lines ${listed(lines, MOST_LINE_NUMBERS)}`];
}

function inFull(named: readonly { readonly name: string }[]): string {
  return listed(namesInBrief(named.map(({ name }) => name)), MOST_NAMES_DESCRIBED);
}
