"""The parts that Scheme's forms share. `notation` reads them."""

from lispread.dialects.racket.form_parts import MACRO_PARTS

_CORE = """
annotation = <only in some Schemes> {': | '::} type:unchecked-expr
type-variables = <only in some Schemes> {#:forall | #:∀} (type-parameter ...)
extended-arg = keyword | local-parameter
    | (<new scope> local-parameter unchecked-prior-expr? keyword? any ...) | any
arg = id:local-parameter | <only in some Schemes> extended-arg
args = (<new scope> arg ... {. rest-id:local-parameter}?) | <new scope> rest-id:local-parameter
header = ({id:defined-name | <only in some Schemes> header} <new scope> arg ...
    {. rest-id:local-parameter}?)
macro-header = ({defined-name | macro-header} <new scope at expansion time> arg ...
    {. local-parameter}?)
key = id:local-key | (<new scope> id:local-key default:prior-expr keyword?)
keyed-arg = #:key key ... | keyword | id:local-parameter
    | (<new scope> id:local-parameter default:prior-expr keyword?)
    | <only in some Schemes> extended-arg
keyed-args = (<new scope> keyed-arg ... {. rest-id:local-parameter}?)
    | <new scope> rest-id:local-parameter
keyed-header = ({id:defined-name | <only in some Schemes> keyed-header} <new scope> keyed-arg ...
    {. rest-id:local-parameter}?)
ids = ({id:local-variable | <only in some Schemes> {(local-variable annotation?) | any}} ...
        {. rest-id:local-variable}?)
    | rest-id:local-variable
;; A binding with no value, as MIT Scheme has, or with several.
odd-binding = <only in some Schemes> {local-variable | (local-variable) | ((any ...) any)}

cond-clause = ('else clause-body ...+ <end scope>) <must be last>
    | (generator:expr guard:expr '=> receiver:expr)
    | (test:expr {'=> receiver:expr | clause-body ...} <end scope>)
case-clause = ('else {'=> receiver:expr | clause-body ...+} <end scope>) <must be last>
    | ({(datum ...) | <only in some Schemes> datum}
       {'=> receiver:expr | clause-body ...+ | <only in some Schemes> } <end scope>)
clause-body = expr:definition-or-expr

pattern = match-variable | `pattern | #(pattern ...) | ('quote datum)
    | ('$ record-type:variable pattern ...)
    | ({'? | '= | '$ | 'struct | '@ | 'object} unchecked-outer-expr pattern ...)
    | ('not <scope of a negation> pattern ... <end scope>)
    | ({'and | 'or | 'set! | 'get!} pattern ...) | (pattern ... {. pattern}?) | any
match-clause = (<new scope> pattern
    {('=> fail:local-variable) | <only in some Schemes> {#:when expr | #:do (form ...)}} ...
    {clause-body ...+ | <only in some Schemes> } <end scope>)

exported = name | ('rename {name any | (name any) ...}) | (name any) | any
"""

_RECORDS = """
record = defined-name {r6rs-clause ...+ <defines make-NAME> <defines NAME?> | r7rs-record}
    | (defined-name defined-function ... any ...) {r6rs-clause ...+ | r7rs-record}
r6rs-clause = ('fields r6rs-field ...) | ({'parent | 'protocol | 'parent-rtd} expr ...)
    | ({'sealed | 'opaque | 'nongenerative} any ...)
r6rs-field = field-id <defines NAME-FIELD>
    | ('immutable field-id {defined-function | <defines NAME-FIELD>})
    | ('mutable field-id
       {defined-function defined-function | <defines NAME-FIELD> <defines NAME-FIELD-set!>})
r7rs-record = {defined-function | (defined-function any ...) | any}
    {defined-function | any} {(symbol defined-function ... any ...) | any} ...
guix-field = (symbol defined-function? {('default expr) | ('sanitize expr) | any} ...) | any
slot = (symbol {{#:accessor | #:getter | #:setter} defined-function | keyword expr} ...) | symbol
"""

PARTS = MACRO_PARTS.replace("[", "(").replace("]", ")") + _CORE + _RECORDS
