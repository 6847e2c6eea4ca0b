import type { Vocabulary } from '../../syntax/messages.js';

const A_DECLARATION = 'MODULE, CIRCUIT, CONST, TYPE, FUNCTION, ALIAS, LTL, CTL, FAIRNESS or #include';
const WHAT_A_RULE_READS: Readonly<Record<string, string>> = {
  Declaration: A_DECLARATION,
  Member: 'a port, a variable, a proposition or a transition',
  Statement: 'a statement',
  SimpleStatement: 'a statement',
  Type: 'a type',
  StructuredType: 'a type',
  Argument: 'an argument',
  Operand: 'an expression',
  FunctionDefinition: "a function of the form 'FUNCTION name(x) = value;'",
  FunctionParameter: 'a parameter',
  Constant: "'='",
  TypeDefinition: "'='",
};
const WHAT_A_TOKEN_IS: Readonly<Record<string, string>> = {
  ID: 'a name',
  INT: 'a number',
  STRING: 'a file name in double quotes',
};

export const VOCABULARY: Vocabulary = {
  rules: WHAT_A_RULE_READS,
  tokens: WHAT_A_TOKEN_IS,
  continuation: A_DECLARATION,
  listItem: "a field such as 'Bool: name;'",
};
