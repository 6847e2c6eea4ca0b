/**
 * From the numbers of a netlist to the ids of the marks that show them in one figure.
 * A folded copy, or one inside a closed sub-circuit, maps to what stands for it.
 */
export interface CircuitMarks {
  ofInstance(instance: number): readonly string[];
  ofNode(node: number): readonly string[];
  ofPort(instance: number, port: number): readonly string[];
}
