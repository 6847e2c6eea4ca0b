import type { Budget } from '../../core/budget.js';
import { CommandLog } from '../../core/command-log.js';
import { UsageError, type CommandOptions, type Source } from '../../core/formalism.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import { isOpenPsa } from '../formats.js';
import { readGalileo } from '../language/read.js';
import { hasOutput, isDynamic, type FaultTree } from '../model.js';
import { readOpenPsa } from '../open-psa/read.js';
import { Session } from '../session.js';

export class CommandRun extends CommandLog {
  /** None if the model has errors. */
  readonly session?: Session;

  constructor(source: Source, options: CommandOptions, budget: Budget) {
    const { companions = [], definitions, missionTime } = options;
    const reading = isOpenPsa(source.uri)
      ? readOpenPsa([source, ...companions], definitions)
      : readGalileo(source, definitions);
    super(source, options, budget, reading);
    const { tree } = reading;
    if (!tree) return;
    this.session = new Session(tree, topOf(tree, options.main), missionTime ?? tree.defaultTime);
    this.heading = tree.elements[this.session.top].nameSpan;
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

function topOf({ elements, tops }: FaultTree, main: string | undefined): number {
  const top = main === undefined ? tops[0] : elements.findIndex(({ name }) => name === main);
  if (top >= 0 && main !== undefined && !hasOutput(elements[top]))
    throw new UsageError(`--main ${main}: that gate has no output, so it never fails.`);
  if (top >= 0) return top;
  const names = elements.map(({ name }) => name);
  throw new UsageError(`--main ${main}: the model has no such gate.${didYouMean(closestName(main!, names))}`);
}
