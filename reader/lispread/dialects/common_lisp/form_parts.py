"""The parts that Common Lisp's forms share. `notation` reads them."""

_LAMBDA_LISTS = """
lambda-list = (lambda-item ...) | <only in mistakes> symbol
lambda-item = var:local-parameter | <only in mistakes> (optional-spec) | optionals | keys | auxes
    | &rest var:local-parameter | <only in mistakes> {&body | &whole | &environment}
optionals = &optional {var:local-parameter | (optional-spec)} ...
optional-spec = <new scope> var:local-parameter init:prior-expr? supplied-p:local-parameter?
keys = &key key ... &allow-other-keys?
key = var:local-key
    | (<new scope> {var:local-key | (keyword:any tree)} init:prior-expr?
       supplied-p:local-parameter?)
auxes = &aux {var:local-parameter | (<new scope> var:local-parameter init:prior-expr?)} ...
specialized-item = var:local-parameter
    | (var:ignorable-parameter specializer) | optionals | keys | auxes
    | &rest var:local-parameter
specializer = class:type-name | ('eql outer-expr) | <only in mistakes> type
method = qualifier ... <new scope> {(specialized-item ...) expr ...}?
qualifier = keyword | symbol | number

;; That of a macro, which may take its arguments apart.
tree = var:local-parameter | (tree-item ... {. var:local-parameter}?)
tree-item = &optional {var:local-parameter
        | (<new scope> tree init:prior-expr? supplied-p:local-parameter?)} ...
    | keys | auxes | {&rest | &body | &whole | &environment} tree | tree
"""

_CORE = """
defined-function-name = name:defined-name | ('setf name:defined-setter) | (symbol any ...)
local-function-name = name:local-function | ('setf name:local-function)
function-designator = name:called-name | ('setf name:function-name) | compound-form
    | <only in mistakes> expr
function-or-expr = function-name | ('setf function-name) | unchecked-expr
binding = (var:local-variable init:outer-expr?) | var:local-variable
binding* = (<new scope> var:local-variable init:prior-expr?) | <new scope> var:local-variable
statement = tag:symbol | expr
other-definition = {defined-other | (defined-other any ...)}
    {<if the form has &> keyword ... <new scope> lambda-list | }
    {(<if it has :accessor> any {slot-option | expr} ...) | (other-slot other-slot ...) | expr} ...
other-slot = (<if it has :accessor :reader :writer> any {slot-option | expr} ...) | compound-form

type = type-name | ({'or | 'and | 'not | 'cons | 'values | 'function} type ...)
    | ('satisfies function-name) | ({'member | 'eql} datum ...) | (type-name type ...) | any
declaration = ({'ignore | 'ignorable | 'dynamic-extent} {name | function-or-expr} ...)
    | ('special special-name ...) | ('type type name ...) | ('ftype type function-or-expr ...)
    | ({'inline | 'notinline | 'maybe-inline | 'start-block} function-or-expr ...)
    | ({'optimize | 'declaration} any ...)
    | ({'freeze-type | 'muffle-conditions | 'unmuffle-conditions} type ...)
    | (type name ...) | (of-an-implementation:any any ...) | <only in mistakes> any

slot = name:defined-member
    | (name:defined-member {slot-option | :initform expr | :type type | keyword any | any any} ...)
slot-option = {:reader | :writer | :accessor} {defined-function | ('setf defined-setter) | any}
class-option = (:report function-or-expr) | (:default-initargs {any expr} ...)
    | (:metaclass type-name) | (any ...)
struct-option = (:conc-name accessor-prefix?)
    | (:constructor {defined-function | any} <new scope> lambda-list? <end scope>)
    | ({:predicate | :copier} defined-function?)
    | (:include type-name {member-name | (member-name expr? {:type type | keyword any} ...)} ...)
    | ({:print-function | :print-object} function-or-expr) | any
struct-slot = {field-id | (field-id expr? {:type type | keyword any} ...)} <defines PREFIXFIELD>
"""

_LOOP = """
loop-clause = {'for | 'as} loop-variable {'and {'for | 'as}? loop-variable} ...
    | 'with loop-with {'and 'with? loop-with} ... | 'named block:local-block | loop-action
    | {'initially | 'finally} compound-form ...+
    | {'repeat | 'while | 'until | 'always | 'never | 'thereis} inner-expr
    | {'and | 'else} loop-action | 'end
loop-action = {'do | 'doing} compound-form ...+ | 'return loop-value
    | {'if | 'when | 'unless} test:loop-value loop-action
    | {'collect | 'collecting | 'append | 'appending | 'nconc | 'nconcing | 'count | 'counting
       | 'sum | 'summing | 'maximize | 'maximizing | 'minimize | 'minimizing}
      loop-value {'into var:local-gathered}? loop-type?
loop-value = 'it | inner-expr
loop-with = <new scope> loop-tree loop-type? {'= prior-expr}?
loop-variable = <new scope> loop-tree loop-type? loop-step ...+
loop-step = {'in | 'on | 'across | 'from | 'upfrom | 'downfrom | 'to | 'upto | 'downto | 'below
        | 'above | 'by | 'of} prior-expr
    | {'= | 'then} inner-expr | 'being each:any path:any | 'using (any loop-tree)
loop-tree = var:ignorable-variable | (loop-tree ... {. loop-tree}?)
loop-type = 'of-type type
    | {'fixnum | 'float | 't | 'nil | 'integer | 'number | 'single-float | 'double-float | 'string
       | 'list | 'vector | 'character | 'symbol | 'simple-string | 'simple-vector | 'bit}
    | (symbol ... {. symbol}?)
"""

PARTS = _LAMBDA_LISTS + _CORE + _LOOP
