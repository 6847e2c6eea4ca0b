// CARML and RSL. Most keywords are contextual: see reo/language/lexer.ts.
// Operator chains and paths are flat lists, so a long expression makes no deep tree; lowering applies precedence.
grammar Reo

entry File:
    declarations+=Declaration*;

Declaration:
    Include | Constant | TypeDefinition | FunctionDefinition | Alias | Module | Circuit | Property;

Include:
    '#' 'include' path=STRING ';'?;

Constant:
    'CONST' name=Name ('=' | ':=') value=Expression ';';

TypeDefinition:
    'TYPE' name=Name ('=' | ':=') type=Type ';';

FunctionDefinition:
    'FUNCTION' (name=Name '(' | result=Type name=Name '(')
    (parameters+=FunctionParameter (',' parameters+=FunctionParameter)*)? ')' ('=' | ':=') body=Expression ';';

FunctionParameter:
    type=Type name=Name | name=Name;

Alias:
    'ALIAS' name=Name '=' target=Prototype ';';

// A fairness declaration has the form and the scope of a property. Lowering tells them apart.
Property:
    logic=('LTL' | 'CTL' | 'FAIRNESS') name=Name ('of' circuit=Name)? ':' formula=Expression ';';

fragment Parameters:
    '<' parameters+=Parameter (',' parameters+=Parameter)* '>';

Parameter:
    (('var' | 'type') ':')? name=Name;

Name:
    text=ID;

// Types

Type:
    (StructuredType | {infer NamedType} name=Name) lengths+=Length*;

StructuredType:
    {infer RangeType} 'int' '(' low=Expression ',' high=Expression ')'
    | {infer EnumType} 'enum' '{' literals+=Name (',' literals+=Name)* '}'
    | {infer RecordType} ('struct' | tagged?='tagged' 'union') '{' fields+=Field+ '}';

Length:
    '[' value=Expression ']';

Field:
    type=Type ':'? name=Name lengths+=Length* ';';

// CARML

Module:
    'MODULE' name=Name Parameters? '{' members+=Member* '}' ';'?;

Member:
    Ports | Variables | Proposition | InitialCondition | Transition;

Ports:
    direction=('in' | 'out') ':' ports+=Port (',' ports+=Port)* ';';

Port:
    name=Name length=Length?;

Variables:
    'var' ':' type=Type variables+=Variable (',' variables+=Variable)* ';';

Variable:
    name=Name lengths+=Length* ((':=' | '=') initial=Expression)?;

Proposition:
    'ap' ':' name=Name ('(' parameters+=Parameter (',' parameters+=Parameter)* ')')? '<=>' condition=Expression ';';

InitialCondition:
    'init' ':' condition=Expression ';';

Transition:
    ('choose' choices+=Choice (',' choices+=Choice)* ':')?
    stateGuard=Expression? '-[' flowGuard=Expression? ']' '->'
    (assignments+=Update (',' assignments+=Update)*)? ';';

Choice:
    name=Name 'in' low=Expression '..' high=Expression;

Update:
    target=Path ':=' value=Expression;

// RSL

Circuit:
    'CIRCUIT' name=Name Parameters? '{' statements+=Statement* '}' ';'?;

Statement:
    Block | Loop | Conditional | SimpleStatement ';';

Block:
    '{' {infer Block} statements+=Statement* '}';

Loop:
    'for' '(' start=SimpleStatement? ';' condition=Expression? ';' step=SimpleStatement? ')' body=Statement;

Conditional:
    'if' branches+=Branch ('else' 'if' branches+=Branch)* ('else' otherwise=Statement)?;

Branch:
    '(' condition=Expression ')' body=Statement;

SimpleStatement:
    value=Creation
    | target=Path (operator=('=' | '+=' | '-=') value=Expression | operator='+' '+' | operator='-' '-')?;

Creation:
    'new' prototype=Prototype connections=Connections?;

Connections:
    '(' {infer Connections} (sources+=Expression (',' sources+=Expression)*)?
    (divided?=';' (sinks+=Expression (',' sinks+=Expression)*)?)? ')';

Prototype:
    name=Name ('<' arguments+=Argument (',' arguments+=Argument)* '>')?;

// Between angle brackets, a comparison with < or > needs parentheses.
Argument:
    AppliedPrototype | TypeArgument | ArgumentExpression;

AppliedPrototype infers Prototype:
    name=Name '<' arguments+=Argument (',' arguments+=Argument)* '>';

TypeArgument:
    type=StructuredType;

// Expressions. In a property, the lexer gives every prefix temporal operator the type of G, and every infix one that of U.

Expression:
    Chain ({infer Selection.condition=current} '?' whenTrue=Expression ':' whenFalse=Expression)?;

Chain infers Expression:
    Operand ({infer Chain.operands+=current} (
        operators+=('<=>' | '->' | '|' | '||' | '&' | '&&' | 'U' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%')
        operands+=Operand
    )+)?;

ArgumentExpression infers Expression:
    ArgumentChain ({infer Selection.condition=current} '?' whenTrue=ArgumentExpression ':' whenFalse=ArgumentExpression)?;

ArgumentChain infers Expression:
    Operand ({infer Chain.operands+=current} (
        operators+=('|' | '||' | '&' | '&&' | '==' | '!=' | '+' | '-' | '*' | '/' | '%') operands+=Operand
    )+)?;

Operand infers Expression:
    Path
    | Creation
    | {infer Integer} digits=INT
    | {infer Prefixed} operator=('!' | '-' | 'G') operand=Operand
    | {infer Quantified} quantifier=('forall' | 'exists') choice=Choice ':' body=Expression
    | {infer Parenthesised} '(' inner=Expression ')'
    | '{' {infer List} (items+=Expression (',' items+=Expression)*)? '}';

Path:
    datum?='#'? name=Name call=Call? selectors+=Selector*;

Call:
    '(' {infer Call} (arguments+=Expression (',' arguments+=Expression)*)? ')';

// The name after a dot is optional, so that a file still parses while it is being typed.
Selector:
    '[' (index=Expression | all?='*') ']' | dot?='.' (member=Name call=Call?)?;

hidden terminal WS: /\s+/;
terminal ID: /[_a-zA-Z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1E00-\u1FFF\u3040-\uD7FF][\w\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u167F\u1E00-\u1FFF\u3040-\uD7FF]*/;
terminal INT returns string: /[0-9]+/;
terminal STRING: /"[^"\r\n]*"/;
hidden terminal ML_COMMENT: /\/\*[\s\S]*?(?:\*\/|(?![\s\S]))/;
hidden terminal SL_COMMENT: /\/\/[^\n\r]*/;
