import { distinct, type Diagnostic } from '../../core/diagnostic.js';
import type { Files } from '../../core/files.js';
import type { Snapshot } from '../../core/text.js';
import type { Declaration } from '../model.js';
import { loadSources, type Sources } from './includes.js';
import { lowerDeclarations } from './lower.js';
import { Names } from './names.js';
import { isCheckedProperty } from './symbols.js';
import { validate } from './validation.js';

/** A model as far as it can be known without evaluating anything. */
export interface Reading {
  readonly sources: Sources;
  readonly snapshot: Snapshot;
  readonly names: Names;
  readonly diagnostics: readonly Diagnostic[];
  readonly hasProperties: boolean;
  /** None if part of the text could not be read, since the rest might then mean something else. */
  lower(): ReadonlyMap<string, Declaration> | undefined;
}

export function readModel(uri: string, text: string, system: Files, appendix?: string): Reading {
  const sources = loadSources(uri, text, system, appendix);
  const names = new Names(sources);
  const isCycle = ({ code }: Diagnostic): boolean => code === 'include/cycle';
  const gaps = [
    ...sources.files.flatMap(file => file.diagnostics),
    ...sources.diagnostics.filter(problem => !isCycle(problem)),
  ];
  // After a gap, most unknown names would be its echoes.
  const errors = gaps.length > 0 ? gaps : validate(sources, names, system);
  return {
    sources,
    snapshot: new Map(sources.files.map(file => [file.uri, file.text])),
    names,
    hasProperties: names.nodes.some(isCheckedProperty),
    diagnostics: distinct([...errors, ...sources.diagnostics]),
    lower: () => (gaps.length > 0 ? undefined : lowerDeclarations(sources, names, errors)),
  };
}
