"""The parts that Racket's forms share. `notation` reads them."""

# Scheme's macros are written with these too.
MACRO_PARTS = """
syntax-pattern = pattern-variable | #(syntax-pattern ...)
    | (syntax-pattern ... {. syntax-pattern}?) | any
literals = <new scope> ({literal-id | <only in syntax-parse> (literal-id name)} ...)
syntax-clause = [<new scope> pattern:syntax-pattern fender:expr? result:expr <end scope>]
syntax-rule = [<new scope> (any syntax-pattern ... {. syntax-pattern}?) template <end scope>]
    | [<new scope> any template <end scope>]
other-definition = defined-other body ... | other-header body ...
other-header = ({defined-other | other-header} <new scope>
    {local-parameter | (local-parameter expr ...) | any} ...)
"""

_CORE = """
annotation = <only in Typed Racket> ': type:expr
type-variables = <only in Typed Racket> {#:forall | #:∀} (type-parameter ...)
type-expression = ('case-lambda (expr ...) ...) | expr
typed-id = id:local-variable | <only in Typed Racket> (local-variable annotation?)
ids = (typed-id ...)

arg = keyword? {id:local-parameter
        | [<new scope> id:local-parameter annotation? {<only in Typed Racket> '*}?
           default:prior-expr]}
    | <only in Typed Racket> {': expr | '*}
args = (<new scope> arg ... {. rest-id:local-parameter}?) | <new scope> rest-id:local-parameter
header = ({id:defined-name | header} <new scope> arg ... {. rest-id:local-parameter}?)
macro-header = ({id:defined-name | macro-header} <new scope at expansion time> arg ...
    {. rest-id:local-parameter}?)

cond-clause = ['else body ...+ <end scope>] <must be last>
    | [test:expr {'=> receiver:expr | body ...} <end scope>]
case-clause = ['else body ...+ <end scope>] <must be last>
    | [{(datum ...) | <only in mistakes> datum} body ...+ <end scope>]

;; A clause of `for*` sees those before it. One of `for` sees only those before a keyword.
for-option = keyword expr
for-ids = id:local-variable annotation? | ids
for-guard = #:do [<new scope> form ...] | #:splice any | keyword guard:expr
nested-clauses = annotation? for-option ... annotation?
    ([<new scope> for-ids sequence:outer-expr]?
     {[<new scope> for-ids sequence:prior-expr] | for-guard} ...) annotation?
for-clauses = annotation? for-option ... annotation? <new scope>
    ([for-ids sequence:outer-expr] ...
     {[for-ids sequence:prior-expr] | for-guard <new scope>} ...) annotation?
for-body = {#:break | #:final} guard:expr | body
accumulators = annotation? <new scope>
    ({[id:accumulator annotation? init:outer-expr] | keyword expr
      | <only in for/foldr> local-variable} ...)
list-ids = annotation? <new scope>
    ({id:accumulator | keyword expr | <only in Typed Racket> [local-variable annotation?]} ...)
argument = keyword expr | expr

pattern = match-variable | `pattern | #(pattern ...) | ('quote datum)
    | ({'== | 'regexp | 'pregexp | '? | 'app} unchecked-outer-expr pattern ...)
    | ('struct name (pattern ...)) | ('$ name pattern ...)
    | ('struct* struct-name ([field-name pattern] ...)) | ('var match-variable)
    | ('not <scope of a negation> pattern ... <end scope>)
    | ('hash-table {(pattern pattern) | symbol} ...)
    | ({'class | 'object} name member-pattern ...) | (name pattern ...) | annotation | any
member-pattern = ('field {match-variable | (symbol pattern)} ...) | any
match-option = ('=> fail:local-variable) | #:when guard:expr | #:do [form ...]
match-clause = [<new scope> pattern match-option ... body ...+ <end scope>]
match*-clause = [<new scope> (pattern ...) match-option ... body ...+ <end scope>]

field = field-id | [field-id annotation? {keyword | <only in struct/contract> expr} ...]
fields = ({field <defines NAME-FIELD>
    {<if the form has #:mutable> <defines set-NAME-FIELD!> | }} ...)
struct-option = {#:constructor-name | #:extra-constructor-name | #:name | #:extra-name}
        defined-function
    | #:methods name [definition-or-expr ... <end scope>] | keyword | expr
generic = {#:defaults | #:fast-defaults} ([expr {keyword expr} ... body ... <end scope>] ...)
    | #:fallbacks [body ... <end scope>]
    | {#:defined-predicate | #:defined-table} defined-function | #:requires any
    | (published-function any ...) | keyword | expr
"""

_SYNTAX_PARSE = """
parse-pattern = {'~! | '~rest} | annotated-variable | #(parse-pattern ...)
    | ('~var pattern-variable {keyword any | unchecked-expr} ...) | ('~literal name) | ('~datum any)
    | ('~parse parse-pattern unchecked-expr) | ('~bind attribute ...)
    | ('~fail {keyword | unchecked-expr} ...) | ({'~do | '~undo} unchecked-form ...)
    | ('~describe keyword ... unchecked-expr parse-pattern)
    | ('~between parse-pattern unchecked-expr ...)
    | ({'~or | '~or* | '~alt | '~and | '~seq | '~optional | '~once | '~not | '~post | '~commit
        | '~delimit-cut | '~peek | '~peek-not}
       {#:defaults ([{name | (name any)} unchecked-expr] ...)
        | {#:name | #:too-many | #:too-few} unchecked-expr | parse-pattern} ...)
    | (parse-pattern ... {. parse-pattern}?) | any
attribute = [{pattern-variable | (pattern-variable any)} unchecked-prior-expr]
directive = #:with <new scope> parse-pattern prior-expr
    | #:attr <new scope> {pattern-variable | (pattern-variable depth:any)} prior-expr
    | #:declare name unchecked-expr {#:role expr}? | #:do [<new scope> form ...]
    | {#:fail-when | #:fail-unless} expr message:expr | #:cut | #:when expr
    | keyword unchecked-expr
parse-option = #:literals <new scope> ({literal-id | (literal-id name any ...)} ...)
    | #:datum-literals <new scope> ({literal-id | (literal-id any)} ...)
    | #:attributes any
    | {#:opaque | #:commit | #:no-delimit-cut | #:disable-colon-notation | #:transparent
       | #:auto-nested-attributes | #:track-literals}
    | keyword unchecked-expr
parse-clause = [<new scope> parse-pattern directive ... body ...+ <end scope>]
"""

_CLASSES_AND_UNITS = """
member = defined-member | [{defined-member | (defined-name any)} annotation? expr?]
promised = [symbol expr] | keyword | any
member-contract = ({'field | 'init | 'init-field | 'inherit | 'inherit-field | 'super | 'inner
        | 'override | 'augment | 'augride | 'absent} promised ...)
    | promised
signature = ('tag any signature) | opened-name | (symbol any ...) | any
unit-body = {('import signature ...) | ({'export | 'init-depend} expr ...)} ... body ...
dependent = keyword | [local-parameter {(name ...) expr | expr}]
"""

_MODULES = """
require-spec = ({'for-syntax | 'for-template | 'for-label | 'combine-in | 'for-meta}
        require-spec ...)
    | ({'only-in | 'except-in | 'rename-in} require-spec any ...)
    | ('prefix-in any require-spec) | any
typed-clause = [{#:opaque | 'opaque} defined-type published-function]
    | [{#:struct | 'struct} imported-struct {#:type-name defined-type | struct-option} ...]
    | [{imported-function | (any defined-function)} type-expression] | any
imported-struct = {published-struct | (published-struct name)} <defines NAME?> fields
provide-spec = name | ('rename-out [name any] ...) | ('rename name any) | ('struct-out name)
    | ('contract-out {keyword any} ... contracted ...)
    | ({'prefix-out | 'for-meta} any provide-spec ...)
    | ({'all-from-out | 'all-from | 'all-from-except | 'all-defined-out} any ...)
    | ('struct name any ...) | (name provide-spec ...) | any
contracted = ['struct {struct-name | (struct-name name)} ([field-name unchecked-expr] ...)
        keyword ...]
    | ['rename name any unchecked-expr] | [name unchecked-expr]
"""

_LIBRARIES = """
;; Foreign functions
foreign-formals = {local-variable | ({keyword | local-variable | [local-variable expr]} ...)} '::
foreign-part = keyword expr | {'-> | ':: | '=}
    | (<if the second is :> local-variable ': expr {'= expr}?)
    | (<if the second is => expr '= expr) | expr

;; Scribble
entry-option = #:id {name | any} | keyword any
prototype = ({name | prototype} {[keyword? symbol expr ...] | any} ...)

;; Redex
term = term-name | (term ...) | quasiquoted-datum
term-pattern = ('side-condition term-pattern expr) | ('name local-term term-pattern)
    | (term-pattern ...) | `term-pattern | local-nonterminal
built-in-nonterminal = {'any | 'number | 'natural | 'integer | 'real | 'string | 'boolean
    | 'variable}
production = sort-name | ('side-condition production expr) | (production ...) | any
nonterminal = #:binding-forms any ... | (<if the second is ::=> local-sort '::= production ...)
    | ({local-sort | (local-sort ...)} production ...)
term-condition = ({'where | 'where/hidden | 'where/error} term-pattern term)
    | ({'side-condition | 'side-condition/hidden} expr ...) | ('fresh term-pattern ...) | term
judgment = #:mode (defined-metafunction any ...) | #:contract (term-name production ...)
    | keyword term | rule-of-inference | term
;; One that is matched, one that is built, a condition, and one whose mode is not known.
part-by-mode = term-pattern | term
    | ({'where | 'where/hidden | 'where/error} term-pattern term | term ...) | term
term-contract = defined-metafunction ': domain {{'or | '∨ | '∪} production} ...
domain = {'-> | '→} production | production domain
term-clause = keyword term
    | [(defined-metafunction <new scope> term-pattern ...) term term-condition ... <end scope>]
reduction = keyword production
    | [symbol <new scope> term-pattern term term-condition ... <end scope>] | any
"""

PARTS = MACRO_PARTS + _CORE + _SYNTAX_PARSE + _CLASSES_AND_UNITS + _MODULES + _LIBRARIES
