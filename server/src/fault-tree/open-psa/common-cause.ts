// Expands a common-cause group: each member becomes an OR of the events that fail it, alone or with others.
import { range } from '../../core/collections.js';
import { counted, formatCount } from '../../core/wording.js';
import type { Group } from './declarations.js';
import { headingOf, type ElementList } from './elements.js';
import type { ExpressionReader } from './expressions.js';
import { contentOf, labelOf, tagSpan, valueSpan, wholeSpan, type Checker, type Tag } from './tag.js';
import { apply, numberOf, simplestLaw, type Term } from './terms.js';

const MODELS = ['beta-factor', 'MGL', 'alpha-factor', 'phi-factor'] as const;
type Model = (typeof MODELS)[number];

const PARTS = ['members', 'distribution', 'factors', 'factor'];
/** Enough for every subset of 16 members. */
const MAX_EVENTS = 65_535;
/** Published factors are rounded. */
const PHI_TOLERANCE = 1e-4;

export class GroupReader {
  private eventCount = 0;

  constructor(
    private readonly expressions: ExpressionReader,
    private readonly list: ElementList,
    private readonly check: Checker,
  ) {}

  define(group: Group): void {
    const { check } = this;
    const { tag, scope, members } = group;
    const name = check.required(tag, 'name');
    const model = check.required(tag, 'model') && check.choice(tag, 'model', MODELS);
    const content = contentOf(tag);
    for (const part of content) if (!PARTS.includes(part.name)) check.unexpected(part, 'part of a group', PARTS);
    const distributions = content.filter(({ name }) => name === 'distribution');
    if (members.length < 2 || distributions.length !== 1) {
      const message = `The common-cause group '${name}' needs two or more members, and one <distribution>.`;
      return check.report('syntax', valueSpan(tag, 'name'), message);
    }
    check.annotated(distributions[0], []);
    const total = this.expressions.readProbability(distributions[0], scope, `The distribution of '${name}'`);
    const factors = model && this.readFactors(group, model);
    if (!factors) return;

    const shares = sharesByLevel(model, factors, members.length);
    for (const level of shares.keys()) this.eventCount += binomial(members.length, level);
    if (this.eventCount > MAX_EVENTS) {
      const message = `With '${name}', common-cause groups expand to more than ${formatCount(MAX_EVENTS)} events. Give fewer levels, or use the beta-factor model.`;
      return check.report('limit/exceeded', valueSpan(tag, 'name'), message);
    }
    this.expand(group, shares, total, distributions[0]);
  }

  /** In order of level, from the model's lowest. */
  private readFactors({ tag, scope, members }: Group, model: Model): Term[] | undefined {
    const { check } = this;
    const lowest = model === 'MGL' || model === 'beta-factor' ? 2 : 1;
    const tags = tag.children.flatMap(part => {
      if (part.name !== 'factors') return part.name === 'factor' ? [part] : [];
      check.allow(part, []);
      return part.children;
    });
    const refuse = (at: Tag, message: string): undefined => check.report('syntax', tagSpan(at), message);
    if (model === 'beta-factor' && tags.length > 1) return refuse(tags[1], 'The beta-factor model has one factor.');

    const byLevel = new Map<number, Term>();
    let previous = lowest - 1;
    for (const factor of tags) {
      if (factor.name !== 'factor') return check.unexpected(factor, 'a factor', ['factor']);
      check.annotated(factor, ['level']);
      const level = 'level' in factor.attributes ? check.integer(factor, 'level') : previous + 1;
      if (level === undefined) return undefined;
      if (level < lowest || level > members.length) {
        const message = `With ${counted(members.length, 'member')}, the ${model} model has levels ${lowest} to ${members.length}, and not ${level}.`;
        return check.report('value/out-of-range', valueSpan(factor, 'level'), message);
      }
      if (byLevel.has(level)) return refuse(factor, `Level ${level} has two factors.`);
      byLevel.set(
        model === 'beta-factor' ? lowest : level,
        this.expressions.readProbability(factor, scope, 'A factor'),
      );
      previous = level;
    }
    const levels = range(Math.max(1, byLevel.size)).map(at => lowest + at);
    const gap = levels.find(level => !byLevel.has(level));
    if (gap !== undefined) return refuse(tag, `The group has no factor for level ${gap}.`);

    const factors = levels.map(level => byLevel.get(level)!);
    const total = numberOf(apply('add', factors));
    if (model === 'phi-factor' && Math.abs(total - 1) > PHI_TOLERANCE)
      return check.report('value/out-of-range', tagSpan(tag), `Phi factors must add up to 1, and these give ${total}.`);
    if (model === 'alpha-factor' && total === 0)
      return check.report('value/out-of-range', tagSpan(tag), 'Alpha factors cannot all be 0.');
    return factors;
  }

  private expand({ tag, members }: Group, shares: ReadonlyMap<number, Term>, total: Term, distribution: Tag): void {
    const causes = members.map((): number[] => []);
    const nameSpan = valueSpan(tag, 'name');
    const place = { nameSpan, span: wholeSpan(tag), lawSpan: wholeSpan(distribution) };
    const label = labelOf(tag);
    for (const [level, share] of shares) {
      const law = simplestLaw(apply('mul', [share, total]));
      for (const subset of subsets(members.length, level)) {
        const name = this.list.freshName(`[${subset.map(at => members[at].name).join(' ')}]`);
        const index = this.list.add({ kind: 'event', name, ...place, law, ...(level > 1 && label && { label }) });
        for (const at of subset) causes[at].push(index);
      }
    }
    members.forEach((member, at) => {
      this.list.elements[member.index] = {
        kind: 'gate',
        ...headingOf(member),
        type: { operator: 'or' },
        typeSpan: valueSpan(tag, 'model'),
        inputs: causes[at],
        inputSpans: causes[at].map(() => nameSpan),
      };
    });
  }
}

/** For each number of members: the share of a member's probability that one event of that many has. */
function sharesByLevel(model: Model, factors: readonly Term[], size: number): Map<number, Term> {
  const rest = (factor: Term): Term => apply('sub', [1, factor]);
  const fromOne = (shares: readonly Term[]): Map<number, Term> => new Map(shares.map((share, at) => [at + 1, share]));
  switch (model) {
    case 'beta-factor':
      return fromOne([rest(factors[0])]).set(size, factors[0]);
    case 'phi-factor':
      return fromOne(factors);
    case 'MGL':
      return fromOne(
        range(factors.length + 1).map(others => {
          const noMore = others < factors.length ? rest(factors[others]) : 1;
          return apply('div', [apply('mul', [...factors.slice(0, others), noMore]), binomial(size - 1, others)]);
        }),
      );
    case 'alpha-factor': {
      // The formula for tests that are not staggered.
      const weighted = factors.map((factor, others) => apply('mul', [others + 1, factor]));
      const whole = apply('add', weighted);
      return fromOne(weighted.map((weight, others) => apply('div', [weight, whole, binomial(size - 1, others)])));
    }
  }
}

function binomial(n: number, k: number): number {
  return range(Math.min(k, n - k)).reduce((ways, at) => (ways * (n - at)) / (at + 1), 1);
}

function* subsets(size: number, count: number): Iterable<readonly number[]> {
  const chosen = range(count);
  for (;;) {
    yield chosen;
    const movable = chosen.findLastIndex((member, at) => member < size - count + at);
    if (movable < 0) return;
    chosen[movable]++;
    for (let at = movable + 1; at < count; at++) chosen[at] = chosen[at - 1] + 1;
  }
}
