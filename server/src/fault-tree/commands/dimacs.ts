import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import type { Row } from '../../core/sections.js';
import { counted } from '../../core/wording.js';
import { orderInWords } from '../advice/cut-set-words.js';
import { hasMonotoneGates } from '../analysis/audit/gate-bases.js';
import { ALWAYS } from '../analysis/circuit.js';
import { breakSymmetry } from '../analysis/cnf/symmetry-breaking.js';
import { encode } from '../analysis/cnf/tseitin.js';
import type { Gate } from '../model.js';
import type { Session } from '../session.js';
import { writeDimacs } from '../writing/dimacs.js';
import type { CommandRun } from './command-run.js';

export const DIMACS_EXTENSION = '.cnf';

export function convertToDimacs(run: CommandRun): void {
  const { breaksSymmetry, useSymmetry } = run.options;
  if (breaksSymmetry && !useSymmetry) throw new UsageError('Symmetry cannot be broken while it is switched off.');
  const session = run.analysable();
  if (!session) return;
  if (!hasMonotoneGates(session.logic)) return run.refuse([notCoherent(session)]);
  run.step('the clauses', () => write(run, session));
}

function write(run: CommandRun, session: Session): void {
  const { budget, options } = run;
  const encoding = encode(session.logic, session.events, budget);
  const symmetry = options.breaksSymmetry ? session.symmetry(budget) : undefined;
  const exact = symmetry !== undefined && breakSymmetry(encoding, symmetry, budget);
  if (symmetry?.complete === false)
    run.say('limit/budget', 'The search for symmetry was cut short. The clauses break only what was proved.');
  const { variableCount, all } = encoding.clauses;
  const summary: Row[] = [['formula', `${counted(variableCount, 'variable')}, ${counted(all.length, 'clause')}`]];
  if (symmetry)
    summary.push(
      ['group order', orderInWords(symmetry)],
      ['states kept', `${exact ? 'exactly' : 'at least'} one of each orbit`],
    );
  const symmetryBreaking = symmetry ? { order: `${symmetry.order}`, complete: symmetry.complete, exact } : null;
  run.sections.set('formula', {
    fields: { variables: `${variableCount}`, clauses: `${all.length}`, topVariable: encoding.top, symmetryBreaking },
    summary,
  });
  run.result = { output: writeDimacs(session.tree, session.top, encoding), outputExtension: DIMACS_EXTENSION };
}

/** Names a gate that constants have not removed, and one that is not monotone itself if there is such a one. */
function notCoherent({ tree, logic: { circuit, root, literals } }: Session): Diagnostic {
  const uses = circuit.usesBelow([root]);
  const suspects = [...literals].flatMap(([element, literal]) => {
    const gate = tree.elements[element] as Gate;
    return gate.kind === 'gate' && ['not', 'xor'].includes(gate.type.operator) ? [{ gate, literal }] : [];
  });
  const { gate } =
    suspects.find(
      ({ literal }) => literal > ALWAYS && uses[literal >> 1] > 0 && !hasMonotoneGates({ circuit, root: literal }),
    ) ?? suspects[0];
  return diagnostic(
    'convert/unsupported',
    gate.typeSpan,
    `DIMACS needs a coherent tree, and '${gate.name}' is ${gate.type.operator === 'not' ? 'a NOT' : 'an XOR'} gate. Unit propagation could miss that the top has failed.`,
  );
}
