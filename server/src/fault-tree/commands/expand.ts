import { diagnostic } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import { editText } from '../../core/text.js';
import { mention } from '../advice/element-names.js';
import { expansionEdits } from '../advice/expansion-edits.js';
import { expansionSection } from '../advice/expansion-report.js';
import { expandedTree } from '../analysis/expansion/expanded-tree.js';
import { Expander, type Expansion, type Method } from '../analysis/expansion/expander.js';
import { dependencyOrder } from '../dependency-order.js';
import { GALILEO_EXTENSION, isOpenPsa, OPEN_PSA_EXTENSIONS } from '../formats.js';
import { inputsOf, type FaultTree } from '../model.js';
import type { Session } from '../session.js';
import { writeGalileo } from '../writing/galileo.js';
import { writeOpenPsa } from '../writing/open-psa.js';
import type { CommandRun } from './command-run.js';

/** Here `--main` chooses the gate to expand, and the whole tree is written all the same. */
export function expand(run: CommandRun): void {
  const { session, options } = run;
  const { outputUri, main, expansion: method = 'shallow' } = options;
  if (outputUri !== undefined && !isOpenPsa(outputUri) && !outputUri.toLowerCase().endsWith(GALILEO_EXTENSION))
    throw new UsageError('expand writes a Galileo .dft file or an Open-PSA .xml file.');
  if (!session) return;
  const { tree, top, obstacles } = session;
  if (main !== undefined && tree.elements[top].kind !== 'gate')
    throw new UsageError(`--main ${main}: that is an event, and only a gate can be expanded.`);
  run.sections.set('expansion', { fields: { method, gates: null, expansions: null }, summary: [] });
  if (obstacles.length > 0) return run.refuse(obstacles);
  const expansions = run.step('the expansion', () => expansionsOf(run, session, method));
  if (!expansions) return;
  run.sections.set('expansion', expansionSection(tree, method, expansions));
  if (main === undefined) noteOtherGates(run, tree, expansions);
  write(run, session, expansions);
}

function expansionsOf(run: CommandRun, { tree, top }: Session, method: Method): Expansion[] | undefined {
  const { elements } = tree;
  const votes = elements.flatMap((own, at) => (own.kind === 'gate' && own.type.operator === 'vote' ? at : []));
  const expander = new Expander(tree, method, run.budget);
  const expansions: Expansion[] = [];
  for (const gate of run.options.main === undefined ? votes : [top]) {
    const expansion = expander.expand(gate);
    if (!expansion) {
      const message = `There is nothing to expand in ${mention(elements[gate])}: it is not a vote or an xor, and its failure was not found to depend just on how many of the elements below it fail.`;
      return void run.refuse([diagnostic('tree/not-analysed', elements[gate].nameSpan, message)]);
    }
    expansions.push(expansion);
  }
  return expansions;
}

function noteOtherGates(run: CommandRun, { elements }: FaultTree, expansions: readonly Expansion[]): void {
  if (expansions.length === 0) run.say('convert/note', 'The tree has no voting gate.');
  const parity = elements.find(own => own.kind === 'gate' && own.type.operator === 'xor');
  if (!parity) return;
  const message = `Gates of type xor, such as ${mention(parity)}, are left as they are. Expand one with --main.`;
  run.add([diagnostic('convert/note', parity.nameSpan, message)]);
}

function write(run: CommandRun, { tree, top, time }: Session, expansions: readonly Expansion[]): void {
  const { source, options } = run;
  const expanded = expandedTree(tree, expansions);
  const isToOpenPsa = isOpenPsa(options.outputUri ?? source.uri);
  const edits = isOpenPsa(source.uri) ? undefined : expansionEdits(source.text, tree, expanded, expansions);
  if (edits && options.main !== undefined)
    run.result = { fixes: [{ title: `Expand '${options.main}' into plain gates`, edits }] };
  if (edits && !isToOpenPsa) {
    run.result = { ...run.result, output: editText(source.text, edits), outputExtension: GALILEO_EXTENSION };
    return;
  }
  const { text, diagnostics } = isToOpenPsa
    ? writeOpenPsa(expanded, time)
    : writeGalileo({ ...expanded, tops: topsFor(tree, top) }, time);
  if (text === undefined) return run.refuse(diagnostics);
  run.add(diagnostics);
  run.result = {
    ...run.result,
    output: text,
    outputExtension: isToOpenPsa ? OPEN_PSA_EXTENSIONS[0] : GALILEO_EXTENSION,
  };
}

/** Galileo keeps only the first top, which must be one above the gate. */
function topsFor({ elements, tops }: FaultTree, gate: number): readonly number[] {
  const first = tops.find(top =>
    dependencyOrder(elements.length, [top], own => inputsOf(elements[own])).includes(gate),
  );
  return first === undefined ? tops : [first, ...tops.filter(top => top !== first)];
}
