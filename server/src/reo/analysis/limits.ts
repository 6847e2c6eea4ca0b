// Stated in docs/limits.md.
export const LIMITS = {
  scriptSteps: 5_000_000,
  instances: 200_000,
  circuitDepth: 200,
  evaluationDepth: 200,
  termSize: 1_000_000,
  integer: 2 ** 30,
  scalarsInModule: 10_000,
  portsInModule: 4096,
  /** Values of Data or of a tagged union, each of which is numbered. */
  numberedValues: 2 ** 30,
  /** Past this much work a module is compared by its text, not by its automaton. */
  tabulationWork: 400_000,
  certificationWork: 50_000_000,
  /** For the rules of all modules in a search for symmetries that rename ids, and again for the search. */
  idWork: 4_000_000,
  orbits: 10_000_000,
  /** Between orbits, for a property that is no invariant. */
  edges: 8_000_000,
  /** Orbits times fairness conditions. */
  threadPlaces: 100_000_000,
  groupElements: 50_000,
  /** Instances, nodes and ids together, in a search for symmetries that rename ids. */
  points: 300_000,
  runLength: 20_000,
  counters: 1000,
  blockMoves: 40_000,
  plainTransitions: 20_000,
  /** For folding ids into their copies. */
  foldWork: 20_000_000,
  /** For finding which moves of a folded block can occur. */
  viewWork: 5_000_000,
  /** Of a quotient that is written as one module. */
  quotientStates: 2000,
  quotientTransitions: 20_000,
  quotientWork: 10_000_000,
} as const;
