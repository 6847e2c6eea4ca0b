import type { Budget } from '../../core/budget.js';
import { CommandLog } from '../../core/command-log.js';
import { UsageError, type CommandOptions, type Source } from '../../core/formalism.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import { isOpenPsa } from '../formats.js';
import { readGalileo } from '../language/read.js';
import { hasOutput, isDynamic, type FaultTree, type Reading } from '../model.js';
import { readOpenPsa } from '../open-psa/read.js';
import { Session } from '../session.js';

export class CommandRun extends CommandLog {
  /** None if the model has errors. */
  readonly session?: Session;
  /** Of the model to compare with. */
  readonly otherSession?: Session;

  constructor(source: Source, options: CommandOptions, budget: Budget) {
    const { companions = [], definitions, missionTime, main, other } = options;
    const read = (own: Source, rest: readonly Source[] = []): Reading =>
      isOpenPsa(own.uri) ? readOpenPsa([own, ...rest], definitions) : readGalileo(own, definitions);
    const reading = read(source, companions);
    const otherReading = other && read(other);
    super(source, options, budget, otherReading ? together(reading, otherReading) : reading);
    const { tree } = reading;
    if (!tree) return;
    this.session = new Session(tree, topOf(tree, main), missionTime ?? tree.defaultTime);
    this.heading = tree.elements[this.session.top].nameSpan;
    const otherTree = otherReading?.tree;
    if (!otherTree) return;
    // The second tree may have other names for everything.
    const namesake = otherTree.elements.some(({ name }) => name === main) ? main : undefined;
    this.otherSession = new Session(otherTree, topOf(otherTree, namesake), missionTime ?? otherTree.defaultTime);
  }

  /** The session, if the tree is a Boolean function. A dynamic one goes to `onDynamic`, or is refused. */
  analysable(onDynamic?: (run: CommandRun, session: Session) => void): Session | undefined {
    const { session } = this;
    if (!session) return undefined;
    const { tree, top, obstacles } = session;
    const [name, ...tops] = namesOf(tree, [top, ...tree.tops]);
    this.sections.set('top', { fields: { main: name, tops }, summary: [['top event', name]] });
    if (tops.length > 1 && this.options.main === undefined)
      this.say(
        'tree/not-analysed',
        `Only '${name}' is analysed. Choose ${listed(tops.slice(1)).replace(' and ', ' or ')} with --main.`,
      );
    if (obstacles.length === 0) return session;
    if (onDynamic && isDynamic(tree)) onDynamic(this, session);
    else this.refuse(obstacles);
    return undefined;
  }
}

function together(first: Reading, second: Reading): Reading {
  return {
    diagnostics: [...first.diagnostics, ...second.diagnostics],
    snapshot: new Map([...first.snapshot, ...second.snapshot]),
    unusedDefinitions: first.unusedDefinitions.filter(name => second.unusedDefinitions.includes(name)),
  };
}

function topOf({ elements, tops }: FaultTree, main: string | undefined): number {
  const top = main === undefined ? tops[0] : elements.findIndex(({ name }) => name === main);
  if (top >= 0 && main !== undefined && !hasOutput(elements[top]))
    throw new UsageError(`--main ${main}: that gate has no output, so it never fails.`);
  if (top >= 0) return top;
  const names = elements.map(({ name }) => name);
  throw new UsageError(`--main ${main}: the model has no such gate.${didYouMean(closestName(main!, names))}`);
}
