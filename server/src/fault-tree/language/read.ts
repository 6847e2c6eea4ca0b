import { hasErrors } from '../../core/diagnostic.js';
import type { Source } from '../../core/formalism.js';
import type { Element, Reading } from '../model.js';
import { checkColdSpares } from './cold-spares.js';
import { lowerEvent } from './events.js';
import { Findings } from './findings.js';
import { lowerGate, withoutSilentInputs } from './gates.js';
import { nameOf } from './lexer.js';
import type { Lowering } from './lowering.js';
import { Names } from './names.js';
import { nameSpanOf, parseFile, statementSpan, type ParsedFile, type Statement } from './parse.js';
import { checkCycles, checkReach } from './structure.js';
import { findTop } from './top.js';
import { Values } from './values.js';

/** `definitions` are values for parameters, as the user wrote them. */
export function readGalileo(source: Source, definitions: ReadonlyMap<string, string> = new Map()): Reading {
  return readWithSyntax(source, definitions).reading;
}

export function readWithSyntax(
  { uri, text }: Source,
  definitions: ReadonlyMap<string, string>,
): { reading: Reading; file: ParsedFile; names: Names } {
  const findings = new Findings();
  const file = parseFile(uri, text, findings);
  const names = new Names(file, findings);
  const obstacles = file.statements
    .filter(({ shape }) => shape.kind === 'phase')
    .map(statement => ({ span: statementSpan(uri, statement), what: `the '${statement.tokens[0].image}' statement` }));
  const hasPhases = obstacles.length > 0;
  const values = new Values(file, names, findings, definitions);
  const lowering: Lowering = { file, names, values, findings, obstacles };
  const written = names.definitions.map(statement => lowerElement(lowering, statement));
  const top = findTop(lowering, written);
  checkCycles(lowering, written, top);
  const isSound = !hasErrors(findings.diagnostics);
  // After an error, what seems unused is mostly what the faulty line meant to use.
  if (isSound && !hasPhases) checkReach(lowering, written, top);
  if (isSound) checkColdSpares(lowering, written);
  const tree = isSound
    ? {
        elements: written.map(element => (element.kind === 'gate' ? withoutSilentInputs(lowering, element) : element)),
        tops: [top],
        defaultTime: 1,
        obstacles,
      }
    : undefined;
  const reading = {
    tree,
    diagnostics: findings.diagnostics.sort((a, b) => a.span.start - b.span.start),
    snapshot: new Map([[uri, text]]),
    unusedDefinitions: [...definitions.keys()].filter(name => !names.parameters.has(name)),
  };
  return { reading, file, names };
}

function lowerElement(lowering: Lowering, statement: Statement): Element {
  const { shape, tokens } = statement;
  if (shape.kind === 'gate') return lowerGate(lowering, statement, shape);
  if (shape.kind === 'event') return lowerEvent(lowering, statement, shape.attributes);
  // A broken statement keeps its place, and its error keeps it out of any tree.
  const span = nameSpanOf(lowering.file.uri, tokens[0]);
  return { kind: 'event', name: nameOf(tokens[0]), nameSpan: span, span, law: { kind: 'missing' }, lawSpan: span };
}
