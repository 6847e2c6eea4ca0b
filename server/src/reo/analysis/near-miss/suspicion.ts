import type { Budget } from '../../../core/budget.js';
import { groupBy, Numbering } from '../../../core/collections.js';
import type { Related } from '../../../core/diagnostic.js';
import {
  indentationAt,
  indentationUnit,
  insertion,
  lineEnd,
  lineEnding,
  lineStart,
  textAt,
  type Edit,
  type Snapshot,
  type Span,
} from '../../../core/text.js';
import type { Creation, Expression } from '../../model.js';
import { argumentFor, endName, endsOfNode, type Layout, type PartEnd } from '../circuit/layout.js';
import { behaviourOf } from '../module/behaviour.js';
import { keyOfValue } from '../values/value.js';

/** A guess that one thing keeps a part out of an orbit. It is shown only if one of its repairs makes the group grow. */
export interface Suspicion {
  readonly span: Span;
  /** The parts that it blames. One hint is enough for each. */
  readonly parts: readonly number[];
  /** What differs, as a sentence without its full stop. */
  readonly difference: string;
  /** Whether the difference changes what the circuit does, and so is worth a hint even where behaviour stays symmetric. */
  readonly changesBehaviour?: boolean;
  readonly related?: readonly Related[];
  /** The most natural first. */
  readonly repairs: readonly Repair[];
}

export interface Repair {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** How many parts it means to add. Any other change shows that the edit did more than was meant. */
  readonly addedParts: number;
}

/** A few that differ from many are a slip. More are a second pool, which is no fault. */
export function isOutnumbered(oddCount: number, peerCount: number, isOneSite: boolean): boolean {
  return peerCount >= (isOneSite && oddCount > 1 ? 10 : 2) * oddCount;
}

/** One circuit's parts and its text, with the means to compare the first and to edit the second. */
export class Scene {
  /** By part. Equal for parts that behave alike. */
  readonly colours: readonly number[];
  private readonly partsByCreation: Map<Creation, unknown[]>;
  private readonly text: string;

  constructor(
    readonly layout: Layout,
    readonly snapshot: Snapshot,
    private readonly budget: Budget,
  ) {
    const numbering = new Numbering<string>();
    const definitions = [...new Set(layout.parts.map(part => part.definition))];
    const colourOf = new Map(
      definitions.map(own => [
        own,
        numbering.of(own.kind === 'component' ? behaviourOf(own, budget).key : keyOfValue(own.prototype)),
      ]),
    );
    this.colours = layout.parts.map(part => colourOf.get(part.definition)!);
    this.partsByCreation = groupBy(layout.parts, part => part.creation);
    this.text = snapshot.get(layout.circuit.span.uri)!;
  }

  /** Equal for ends that could stand in for each other. */
  roleOf({ part, end }: PartEnd): string {
    const { definition } = this.layout.parts[part];
    return `${this.colours[part]}.${definition.kind === 'component' ? behaviourOf(definition, this.budget).portColourings[0][end] : end}`;
  }

  nodeAt({ part, end }: PartEnd): number {
    return this.layout.parts[part].nodes[end];
  }

  isExported(node: number): boolean {
    return this.layout.ends.some(end => end.node === node);
  }

  /** Whether an edit to the part's `new` changes no other part. */
  hasOwnSite(part: number): boolean {
    return this.partsByCreation.get(this.layout.parts[part].creation)!.length === 1;
  }

  argumentFor({ part, end }: PartEnd): Expression | undefined {
    return argumentFor(this.layout.parts[part], end);
  }

  /** An expression for the node that is valid at the end of the circuit, unless its variables are reassigned. */
  expressionFor(node: number): string | undefined {
    const { nodes, parts } = this.layout;
    const end = endsOfNode(nodes[node]).find(({ part }) => parts[part].variable !== undefined);
    return nodes[node].name ?? (end && endName(parts, end));
  }

  textOf(span: Span): string {
    return textAt(this.snapshot, span);
  }

  insertBefore({ uri, start }: Span, statement: string): Edit {
    const isFirstOnLine = this.text.slice(lineStart(this.text, start), start).trim() === '';
    return insertion(
      uri,
      start,
      statement + (isFirstOnLine ? lineEnding(this.text) + indentationAt(this.text, start) : ' '),
    );
  }

  append(statement: string): Edit {
    const { text } = this;
    const { span, bodyEnd, body } = this.layout.circuit;
    const start = lineStart(text, bodyEnd);
    if (text.slice(start, bodyEnd).trim() !== '') return insertion(span.uri, bodyEnd, `${statement} `);
    return insertion(
      span.uri,
      start,
      (indentationAt(text, body.at(-1)!.span.start) || indentationUnit(text)) + statement + lineEnding(text),
    );
  }

  /** With no new statement, the line goes too if nothing else is on it. */
  replaceStatement(statement: Span, replacement: string): Edit {
    const { text } = this;
    const end = text[statement.end - 1] === ';' ? statement.end : text.indexOf(';', statement.end) + 1;
    const [start, stop] = [lineStart(text, statement.start), lineEnd(text, end)];
    const isAlone = replacement === '' && (text.slice(start, statement.start) + text.slice(end, stop)).trim() === '';
    return {
      span: isAlone ? { ...statement, start, end: stop + lineEnding(text).length } : { ...statement, end },
      text: replacement,
    };
  }
}
