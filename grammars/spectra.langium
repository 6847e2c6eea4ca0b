// Spectra. Operator chains are flat lists, so a long expression makes no deep tree: see gr1/language/precedence.ts.
// It lets some mistakes pass, which gr1/language/slips.ts reports with a fix. See also gr1/language/lexer.ts.
grammar Spectra

entry File:
    declarations+=Declaration*;

Declaration:
    Import | Header | TypeDefinition | Variable | Defines | Predicate | Constraint | Pattern | Monitor | Counter
    | NamedRegexes | Weight | RegexTest | Symmetry;

Import:
    'import' path=STRING;

Header:
    ('spec' | 'module') name=Name;

Name:
    text=ID;

// Types and variables

TypeDefinition:
    'type' name=Name '=' type=Type ';';

Type:
    (
        {infer BooleanType} 'boolean'
        | {infer RangeType} 'Int' '(' low=Expression '..' high=Expression ')'
        | {infer EnumType} '{' members+=Member (',' members+=Member)* '}'
        | {infer NamedType} name=Name
    ) ('[' sizes+=Expression ']')*;

Member infers Name:
    text=(ID | NUMBER);

Variable:
    owner=('env' | 'envvar' | 'input' | 'in' | 'sys' | 'sysvar' | 'output' | 'out' | 'aux' | 'auxvar')
    type=Type name=Name ';';

// Abbreviations

Defines:
    'define' entries+=Define+;

Define:
    name=Name ('[' sizes+=Expression ']')* ':=' value=Expression ';';

Predicate:
    'predicate' name=Name '(' (parameters+=Parameter (',' parameters+=Parameter)*)? ')'
    (':' body=Expression ';' | '{' body=Expression '}');

Parameter:
    type=Type name=Name;

// Constraints

Constraint:
    side=('asm' | 'assumption' | 'gar' | 'guarantee')
    (name=Name ('{' parameters+=Parameter (',' parameters+=Parameter)* '}')? ':')?
    body=Body ';';

Body:
    Item | Trigger | Existential;

Item:
    kind=('ini' | 'initially' | 'G' | 'trans' | 'alw' | 'always' | 'GF' | 'alwEv' | 'alwaysEventually')?
    value=Expression;

Trigger:
    'trig' left=Regex '|=>' right=Regex;

Existential:
    'GE' steps+=Expression (',' steps+=Expression)* | 'GEF' regex=Regex;

Pattern:
    'pattern' name=Name ('(' (parameters+=PatternParameter (',' parameters+=PatternParameter)*)? ')')?
    '{' variables+=PatternVariable* (items+=Item ';')* '}';

PatternParameter infers Parameter:
    name=Name;

PatternVariable infers Variable:
    owner='var' type=Type name=Name ';';

Monitor:
    'monitor' type=Type name=Name '{' (items+=Item ';')* '}';

Counter:
    'counter' name=Name '(' low=Expression '..' high=Expression ')' '{' items+=CounterItem* '}';

CounterItem:
    (field=ID ':')? (mode=('keep' | 'modulo') | value=Expression) ';';

Weight:
    'weight' (name=Name ':')? '-'? NUMBER value=Expression ';';

Symmetry:
    '@symmetry' '{' (entries+=SymmetryEntry (';' | ',')?)* '}';

SymmetryEntry:
    {infer SymmetryArrays} 'arrays' ':' arrays+=Reference (',' arrays+=Reference)*
    | {infer SymmetryIndexes} 'indexes' ':' low=Expression '..' high=Expression
    | {infer SymmetryPair} from=Reference '->' to=Reference;

// Regular expressions

NamedRegexes:
    'regexp' entries+=NamedRegex+;

NamedRegex:
    name=Name ':=' regex=Regex ';';

RegexTest:
    'regtest' (name=Name ':')? regex=Regex ';';

Regex:
    terms+=RegexTerm+;

RegexTerm:
    joiner=('|' | '&')? isComplemented?='~'?
    ('[' condition=Expression ']' | condition=Truth | '(' group=Regex? ')' | name=Name)
    (repeat=('*' | '+' | '?') | '{' least=Expression (hasComma?=',' most=Expression?)? '}')?;

// Expressions

Expression:
    Operand ({infer Chain.operands+=current} (
        (
            operators+=(
                '&' | '|' | '=' | '->' | '!=' | '<->' | '+' | '-' | '<' | '<=' | '>' | '>=' | '*' | '/' | '%' | 'mod'
                | 'and' | 'or' | 'xor' | 'implies' | 'iff' | 'S' | 'SINCE' | 'T' | 'TRIGGERED' | 'in'
                | '==' | '&&' | '||'
            )
            | operators+='not' 'in'
        )
        operands+=Operand
    )+)?;

Operand infers Expression:
    Reference
    | {infer Group} '(' inner=Expression ')'
    | {infer Prefixed} operator=('!' | '-' | 'Y' | 'PREV' | 'H' | 'HISTORICALLY' | 'O' | 'ONCE') operand=Operand
    | {infer Next} 'next' '(' inner=Expression ')'
    | {infer Numeral} digits=NUMBER
    | Truth
    | {infer Quantifier} operator=('forall' | 'exists') parameter=QuantifierParameter '.' body=Expression
    | {infer Braces} '{' items+=Expression (',' items+=Expression)* '}'
    | {infer RegexMatch} 'regexp' '(' regex=Regex ')';

Truth:
    word=('true' | 'TRUE' | 'false' | 'FALSE');

Reference:
    name=Name (isCall?='(' (arguments+=Expression (',' arguments+=Expression)*)? ')')?
    ('[' indices+=Expression ']')* ('.' fold=ID)?;

QuantifierParameter infers Parameter:
    name=Name 'in' type=Type;

hidden terminal WHITE_SPACE: /\s+/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?(?:\*\/|(?![\s\S]))/;
hidden terminal LINE_COMMENT: /(\/\/|--)[^\n\r]*/;
terminal ID: /\^?[A-Za-z_]\w*/;
terminal NUMBER: /\d+/;
terminal STRING: /"[^"\n\r]*"|'[^'\n\r]*'/;
