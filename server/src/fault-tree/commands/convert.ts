import { UsageError } from '../../core/formalism.js';
import { GALILEO_EXTENSION, isOpenPsa, OPEN_PSA_EXTENSIONS } from '../formats.js';
import { writeGalileo } from '../writing/galileo.js';
import { writeOpenPsa } from '../writing/open-psa.js';
import type { CommandRun } from './command-run.js';
import { convertToDimacs, DIMACS_EXTENSION } from './dimacs.js';

/** With no file to write, into the other format. */
export function convert(run: CommandRun): void {
  const { session, source, options } = run;
  const { outputUri, breaksSymmetry } = options;
  if (outputUri?.toLowerCase().endsWith(DIMACS_EXTENSION) ?? breaksSymmetry !== undefined) return convertToDimacs(run);
  if (breaksSymmetry) throw new UsageError('--break-symmetry needs a DIMACS .cnf file to write.');
  if (outputUri !== undefined && !isOpenPsa(outputUri) && !outputUri.toLowerCase().endsWith(GALILEO_EXTENSION))
    throw new UsageError(
      'For a fault tree, convert writes a Galileo .dft file or an Open-PSA .xml file, or DIMACS as .cnf.',
    );
  if (!session) return;
  const { tree, top, time } = session;
  const isToOpenPsa = outputUri === undefined ? !isOpenPsa(source.uri) : isOpenPsa(outputUri);
  const tops = options.main === undefined ? tree.tops : [top];
  const { text, diagnostics } = (isToOpenPsa ? writeOpenPsa : writeGalileo)({ ...tree, tops }, time);
  if (text === undefined) return run.refuse(diagnostics);
  run.add(diagnostics);
  run.result = { output: text, outputExtension: isToOpenPsa ? OPEN_PSA_EXTENSIONS[0] : GALILEO_EXTENSION };
}
