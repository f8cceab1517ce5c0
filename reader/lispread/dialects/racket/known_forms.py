"""Racket's special forms and macros. `descriptions` explains the fields."""

from lispread.dialects.descriptions import ANYTHING, form, sketch

_DEFINE = """(_ id:defined-name annotation? expr)
    | (_ type-variables? ({id:defined-name | header} <new scope> arg ...
                          {. rest-id:local-parameter}?)
         annotation? body ...+)"""
_LAMBDA = """(_ type-variables? <new scope> (arg ... {. rest-id:local-parameter}?) annotation?
                body ...+)
    | (_ <new scope> rest-id:local-parameter annotation? body ...+)"""
_CASE_LAMBDA = "(_ [args annotation? body ...+ <end scope>] ...)"
_LET = """(_ {<new scope> proc-id:local-function annotation?}? type-variables? <new scope>
    ([id:local-variable annotation? init:outer-expr] ...) annotation? body ...+)"""
_LET_STAR = "(_ ([<new scope> id:local-variable annotation? init:prior-expr] ...) body ...+)"
_LETREC = "(_ <new scope> ([id:local-variable annotation? init:expr] ...) body ...+)"
_LET_SYNTAX = """(_ <new scope>
    ([id:local-macro <new scope at expansion time> transformer:expr <end scope>] ...) body ...+)"""
_STRUCT = """(_ {<only in Typed Racket> (any ...)}? id:defined-name super:name?
    <defines NAME?> <defines struct:NAME> fields struct-option ...)"""
_DEFINE_STRUCT = """(_ {id:defined-name | (id:defined-name super:name)}
    <defines make-NAME> <defines NAME?> <defines struct:NAME> fields struct-option ...)"""
_FOR = "(_ for-clauses for-body ...+)"
_FOR_STAR = "(_ nested-clauses for-body ...+)"
_FOLD = "(_ accumulators for-clauses for-body ...+)"
_FOLD_STAR = "(_ accumulators nested-clauses for-body ...+)"
_MEMBERS = "(_ member ...)"
_METHODS = "(_ {published-name | [published-name any]} ...)"

# fmt: off
_DEFINITIONS = (
    form("define define-for-syntax", _DEFINE, body=True, defines="value"),
    sketch("define-inline", _DEFINE, body=True, defines="value"),
    sketch("define: -define", _DEFINE, defines="value"),
    form("define/contract",
         """(_ id:defined-name contract:expr {keyword any any?} ... body)
         | (_ header contract:outer-expr {keyword any any?} ... body ...+)""",
         body=True, defines="value"),
    form("define/match", "(_ {id:defined-name | header} match*-clause ...)", body=True,
         defines="value"),
    sketch("define-runtime-path", "(_ defined-name expr ...)", body=True, defines="value"),
    sketch("define-runtime-module-path-index define-namespace-anchor", "(_ defined-name expr ...)",
           defines="variable"),
    form("define-values define-values-for-syntax", "(_ (id:defined-name ...) expr)", body=True,
         defines="values"),
    sketch("define-inlinable define*", usually=_DEFINE, body=True, defines="other"),
    form("struct", _STRUCT, usually="(_ name any any ...)", body=True, indent="define",
         defines="struct"),
    sketch("struct/contract serializable-struct", _STRUCT, defines="struct"),
    sketch("struct:", _STRUCT, indent="define", defines="struct"),
    form("define-struct", _DEFINE_STRUCT, body=True, defines="struct"),
    sketch("define-struct/contract define-struct: define-serializable-struct", _DEFINE_STRUCT,
           defines="struct"),
    sketch("define-generics",
           """(_ defined-name <defines NAME?> <defines gen:NAME> <defines NAME/c> generic ...)""",
           usually=ANYTHING, body=True, defines="interface"),
)

_CONTROL = (
    form("if", "(_ test:expr then:expr else:expr)"),
    form("and or", "(_ expr ...)"),
    form("time", "(_ definition-or-expr ...+)"),
    form("when unless", "(_ test:expr body ...+)", body=True, indent="lambda"),
    form("cond", "(_ cond-clause ...)", body=True, indent="begin"),
    form("case", "(_ expr case-clause ...)", body=True, indent="lambda"),
    form("begin begin-for-syntax", "(_ form ...)", body=True),
    sketch("#%module-begin begin-encourage-inline", "(_ form ...)"),
    form("begin0", "(_ expr ...+)", body=True),
    form("set!", "(_ id:assigned-variable expr)"),
    form("set!-values", "(_ (id:assigned-variable ...) expr)", body=True),
    form("quote", "(_ datum)"),
    form("quasiquote", "(_ quasiquoted-datum)"),
    sketch("unquote", usually="(_ any)"),
    sketch("=> else export import"),
    form("lambda λ", _LAMBDA, body=True, indent="lambda"),
    sketch("lambda: opt-lambda opt-lambda: λ:", _LAMBDA, indent="lambda"),
    sketch("generator", _LAMBDA),
    form("case-lambda", _CASE_LAMBDA, body=True, indent="begin"),
    sketch("case-lambda:", _CASE_LAMBDA, indent="begin"),
    sketch("case-λ", _CASE_LAMBDA),
    form("thunk lazy", "(_ body ...+)", body=True),
    form("delay", "(_ body ...+)", body=True, indent="begin"),
    form("let", _LET, body=True, indent="lambda"),
    sketch("let: recur", _LET, indent="lambda"),
    form("let*", _LET_STAR, body=True, indent="lambda"),
    sketch("let*:", _LET_STAR, indent="lambda"),
    form("letrec", _LETREC, body=True, indent="lambda"),
    sketch("letrec*", _LETREC, body=True),
    sketch("letrec: shared", _LETREC, indent="lambda"),
    form("let-values",
         "(_ <new scope> ([{ids | <only in mistakes> local-variable} outer-expr] ...) body ...+)",
         body=True, indent="lambda"),
    form("let*-values",
         "(_ ([<new scope> {ids | <only in mistakes> local-variable} prior-expr] ...) body ...+)",
         body=True, indent="lambda"),
    form("letrec-values", "(_ <new scope> ([ids expr] ...) body ...+)", body=True, indent="lambda"),
    form("let/ec let/cc", "(_ <new scope> k:local-variable annotation? body ...+)", body=True,
         indent="lambda"),
    form("local", "(_ <new scope> [definition:form ...] body ...+)", body=True, indent="define"),
    sketch("splicing-local", "(_ [form ...] form ...)", indent="lambda"),
    form("parameterize parameterize*", "(_ ([parameter:expr value:expr] ...) body ...+)", body=True,
         indent="lambda"),
    sketch("splicing-parameterize splicing-syntax-parameterize", "(_ ([expr expr] ...) form ...)",
           indent="lambda"),
    sketch("syntax-parameterize fluid-let", "(_ ([variable expr] ...) body ...+)", body=True,
           indent="lambda"),
    form("with-handlers with-handlers*", "(_ ([predicate:expr handler:expr] ...) body ...+)",
         body=True),
    form("with-continuation-mark", "(_ key:expr value:expr result:expr)", body=True),
    sketch("#%app attribute ann inst cast", "(_ expr ...)"),
    sketch("command-line",
           """(_ {{#:program | #:argv} expr | #:args args body ... | keyword
                  | [any <new scope> local-variable ... expr ... <end scope>]} ... body ...)""",
           usually=ANYTHING, body=True),
)

_LOOPS = (
    form("""for for/list for/vector for/hash for/hasheq for/hasheqv for/hashalw for/set for/seteq
         for/mutable-set for/and for/or for/sum for/product for/first for/last for/flvector
         for/fxvector for/stream for/async""", _FOR, body=True),
    form("""for* for*/list for*/vector for*/hash for*/hasheq for*/hasheqv for*/hashalw for*/set
         for*/seteq for*/mutable-set for*/and for*/or for*/sum for*/product for*/first for*/last
         for*/flvector for*/fxvector for*/stream for*/async""", _FOR_STAR, body=True),
    sketch("for: for/list: for/vector:", _FOR),
    sketch("for*: for*/list: for*/vector:", _FOR_STAR),
    form("for/fold", _FOLD, body=True, indent="for/fold"),
    form("for*/fold", _FOLD_STAR, body=True, indent="for/fold"),
    sketch("for/foldr", _FOLD, body=True),
    sketch("for*/foldr", _FOLD_STAR),
    form("for/lists", "(_ list-ids for-clauses for-body ...+)", body=True, indent="for/fold"),
    form("for*/lists", "(_ list-ids nested-clauses for-body ...+)", body=True, indent="for/fold"),
    sketch("for/fold: for/lists:", _FOLD, indent="for/fold"),
    sketch("for*/fold: for*/lists:", _FOLD_STAR, indent="for/fold"),
    form("do", """(_ <new scope> ([id:local-variable annotation? init:outer-expr step:expr?] ...)
                     (stop:expr finish:expr ...) unchecked-expr ...)""",
         body=True, indent="lambda"),
)

_MATCHING = (
    form("match", "(_ expr match-clause ...)", body=True, indent="lambda"),
    form("match*", "(_ {(expr ...) | <only in mistakes> expr} match*-clause ...)", body=True,
         indent="lambda"),
    form("match/values", "(_ expr match*-clause ...)", body=True),
    form("match-lambda match-lambda*", "(_ match-clause ...)", body=True, indent="begin"),
    form("match-λ match-λ*", "(_ match-clause ...)", body=True),
    form("match-lambda**", "(_ match*-clause ...)", body=True),
    form("match-define", "(_ pattern expr)", body=True, indent="define", defines="values"),
    form("match-define-values", "(_ (pattern ...) expr)", body=True, indent="define",
         defines="values"),
    form("match-let", "(_ <new scope> ([pattern outer-expr] ...) body ...+)", body=True,
         indent="lambda"),
    form("match-let*", "(_ ([<new scope> pattern prior-expr] ...) body ...+)", body=True,
         indent="lambda"),
    form("match-letrec", "(_ <new scope> ([pattern expr] ...) body ...+)", body=True,
         indent="lambda"),
    form("match-let-values", "(_ <new scope> ([(pattern ...) outer-expr] ...) body ...+)",
         body=True),
    form("match-let*-values", "(_ ([<new scope> (pattern ...) prior-expr] ...) body ...+)",
         body=True),
    sketch("define-match-expander", "(_ defined-name expr ...)", body=True, defines="macro"),
)

_MACROS = (
    form("define-syntax",
         "(_ id:defined-name <new scope at expansion time> expr) | (_ macro-header body ...+)",
         body=True, defines="macro"),
    form("define-syntaxes", "(_ (id:defined-macro ...) <new scope at expansion time> expr)",
         body=True, defines="values"),
    form("define-syntax-rule",
         """(_ (id:defined-name <new scope at expansion time> syntax-pattern ...
                {. syntax-pattern}?) template {<only in mistakes> template} ...)""",
         body=True, defines="macro"),
    sketch("define-syntax-parameter define-sequence-syntax", "(_ defined-name expr ...)",
           defines="macro"),
    form("let-syntax letrec-syntax", _LET_SYNTAX, body=True, indent="lambda"),
    sketch("let-syntaxes letrec-syntaxes",
           """(_ <new scope>
                 ([(local-macro ...) <new scope at expansion time> expr <end scope>] ...)
                 body ...+)"""),
    sketch("letrec-syntaxes+values",
           """(_ <new scope>
                 ([(local-macro ...) <new scope at expansion time> expr <end scope>] ...)
                 ([ids expr] ...) body ...+)""", indent="lambda"),
    form("syntax quasisyntax", "(_ template)"),
    form("quote-syntax", "(_ template #:local?)", usually="(_ any)"),
    form("syntax/loc quasisyntax/loc", "(_ location:expr template)", body=True, indent="lambda"),
    sketch("unsyntax unsyntax-splicing", "(_ <outside the template> expr)"),
    form("syntax-case", "(_ expr literals syntax-clause ...)", body=True, indent="lambda"),
    form("syntax-case*", "(_ expr literals compare:expr syntax-clause ...)", body=True,
         indent="lambda"),
    form("kernel-syntax-case", "(_ expr is-transformer:expr syntax-clause ...)", indent="lambda"),
    sketch("kernel-syntax-case*", "(_ expr expr literals syntax-clause ...)"),
    form("syntax-rules", "(_ literals syntax-rule ...)", body=True, indent="lambda"),
    form("syntax-id-rules", "(_ literals [<new scope> syntax-pattern template <end scope>] ...)",
         body=True, indent="lambda"),
    form("with-syntax", "(_ <new scope> ([syntax-pattern outer-expr] ...) body ...+)", body=True),
    form("with-syntax*", "(_ ([<new scope> syntax-pattern prior-expr] ...) body ...+)", body=True),
    form("define/with-syntax", "(_ syntax-pattern expr)", body=True, defines="values"),
    form("syntax-parse", "(_ expr parse-option ... parse-clause ...)", usually="(_ expr any ...+)",
         body=True, indent="lambda"),
    form("syntax-parser", "(_ parse-option ... parse-clause ...)", usually=ANYTHING, body=True,
         indent="begin"),
    sketch("define-syntax-parser",
           "(_ defined-name <new scope at expansion time> parse-option ... parse-clause ...)",
           defines="macro"),
    sketch("define-simple-macro define-syntax-parse-rule",
           """(_ (defined-name <new scope at expansion time> parse-pattern ...) parse-option ...
                 directive ... template ...)""", usually=ANYTHING, body=True, defines="macro"),
    sketch("define/syntax-parse", "(_ parse-pattern directive ... expr)", defines="values"),
    sketch("define-syntax-class define-splicing-syntax-class",
           """(_ {defined-name | (defined-name <new scope> arg ...)} <new scope> parse-option ...
                 ('pattern <new scope> parse-pattern directive ... <end scope>) ...)""",
           usually=ANYTHING, body=True, defines="type"),
)

_MODULES = (
    form("module", "(_ module-id <imports or exports> language:any form ...)", body=True,
         indent="lambda", defines="module"),
    form("module*", "(_ submodule-id <imports or exports> language:any form ...)", body=True,
         indent="lambda", defines="module"),
    form("module+", "(_ submodule-id form ...)", body=True, indent="lambda", defines="module"),
    form("require", "(_ <imports or exports> require-spec ...)", indent="begin"),
    sketch("#%require local-require", "(_ <imports or exports> require-spec ...)"),
    form("provide", "(_ <imports or exports> {id:exported-name | provide-spec} ...)",
         usually=ANYTHING),
    sketch("#%provide", "(_ <imports or exports> provide-spec ...)"),
    sketch("provide/contract", "(_ <imports or exports> contracted ...)",
           usually="(_ [name any ...+] ...)"),
    sketch("contract-out", usually="(_ [name any ...+] ...)"),
    sketch("struct-out", usually="(_ name)"),
    sketch("only-in rename-in", usually="(_ any {name | (name name)} ...)"),
    sketch("rename-out", usually="(_ [name name] ...)"),
    sketch("prefix-in", usually="(_ name any)"),
    sketch("""for-syntax for-label for-template all-from-out all-defined-out except-in except-out
           submod""", usually=ANYTHING),
    sketch("include", "(_ <imports or exports> any ...)"),
    sketch("lazy-require",
           """(_ <imports or exports>
                 [any ({imported-function | [any defined-function]} ...)] ...)"""),
    sketch("require/expose", "(_ <imports or exports> any (published-function ...))"),
)

_CONTRACTS = (
    sketch("-> ->* case->", "(_ expr ...)", usually=ANYTHING),
    sketch("->i",
           """(_ <new scope> keyword? (dependent ...)
                 {#:rest dependent | {#:pre | #:post | #:pre/desc | #:post/desc} (name ...) expr
                  | {#:pre/name | #:post/name} (name ...) any expr | ('values dependent ...)
                  | [local-parameter {(name ...) expr | expr}] | (dependent ...) | expr} ...)""",
           usually=ANYTHING),
    sketch("->d",
           """(_ <new scope> (dependent ...) (dependent ...)
                 {#:rest local-parameter expr | {#:pre | #:post | #:pre-cond | #:post-cond} expr
                  | ('values dependent ...) | [local-parameter expr] | expr} ...)"""),
    sketch("class/c object/c", "(_ {keyword | member-contract | expr} ...)"),
)

_CLASSES = (
    form("class", "(_ superclass:expr class-clause:definition-or-expr ...)", body=True,
         indent="lambda"),
    form("class*", "(_ superclass:expr (interface:expr ...) class-clause:definition-or-expr ...)",
         body=True, indent="lambda"),
    form("mixin", "(_ (from:expr ...) (to:expr ...) class-clause:definition-or-expr ...)",
         body=True, indent="lambda"),
    sketch("interface", "(_ (expr ...) promised ...)", usually=ANYTHING, body=True,
           indent="lambda"),
    form("""define/public define/private define/override define/augment define/pubment
         define/public-final define/override-final define/overment define/augride
         define/augment-final""", _DEFINE, body=True, defines="method"),
    sketch("public* private* override* augment* pubment*", "(_ [defined-method expr] ...)"),
    sketch("override public", _METHODS, indent="begin"),
    sketch("augment pubment overment augride public-final override-final augment-final", _METHODS),
    sketch("private", "(_ name ...)", indent="begin"),
    sketch("inherit", _MEMBERS, usually=ANYTHING, indent="begin"),
    sketch("inherit-field init-field init-rest", _MEMBERS, usually=ANYTHING),
    sketch("field init inherit/super inherit/inner abstract", _MEMBERS),
    sketch("define-local-member-name", "(_ defined-name ...)", defines="variable"),
    form("new", "(_ class:expr [id:argument-name expr] ...)"),
    form("super-new", "(_ [id:argument-name expr] ...)"),
    form("instantiate", "(_ class:expr (expr ...) [id:argument-name expr] ...)", body=True,
         indent="lambda"),
    sketch("super-instantiate", "(_ (expr ...) [argument-name expr] ...)", indent="lambda"),
    form("send", "(_ object:expr method:message argument ... {. list:expr}?)"),
    sketch("send/apply", "(_ expr message expr ...)"),
    form("send*", "(_ object:expr (method:message argument ... {. list:expr}?) ...)", body=True,
         indent="lambda"),
    sketch("send+", "(_ expr (message expr ...) ...)"),
    sketch("inner", "(_ expr name expr ...)", usually="(_ expr name expr ...)"),
    sketch("super", "(_ name expr ...)", usually="(_ name expr ...)"),
    sketch("get-field set-field! field-bound?", "(_ any expr ...)"),
    form("struct-copy", "(_ struct-name expr [field-name {#:parent name}? expr] ...)"),
)

_UNITS = (
    sketch("define-signature",
           """(_ defined-name {symbol opened-name}? <scope of its members>
                 ({local-variable | ('contracted [local-variable expr] ...) | any} ...))""",
           usually="(_ any (any ...) any ...)", body=True, defines="interface"),
    sketch("unit", "(_ unit-body)", usually=ANYTHING, body=True, indent="begin"),
    sketch("define-unit", "(_ defined-name unit-body)", usually=ANYTHING, body=True,
           defines="module"),
    sketch("compound-unit", usually=ANYTHING, body=True, indent="begin"),
    sketch("define-values/invoke-unit define-values/invoke-unit/infer", "(_ expr ...)"),
)

_TYPES = (
    sketch("define-type",
           "(_ {defined-name | (defined-name <new scope> local-type ...)} type-expression)",
           usually="(_ any expr)", body=True, defines="type"),
    sketch("define-type-alias", "(_ defined-name expr ...)", defines="type"),
    sketch("define-predicate", "(_ defined-name expr ...)", defines="function"),
    sketch(":", "(_ name type-expression ...)"),
    sketch("All ∀", "(_ <new scope> (local-type ...) expr ...)"),
    sketch("plambda:", "(_ <new scope> (local-type ...) args annotation? body ...+)",
           indent="lambda"),
    sketch("with-asserts", "(_ ([expr ...] ...) body ...+)"),
    sketch("require/typed require/typed/provide unsafe-require/typed",
           "(_ <imports or exports> any typed-clause ...)"),
    sketch("require/opaque-type", "(_ defined-type published-function any)"),
    sketch("require-typed-struct require-typed-struct/provide", "(_ imported-struct any ...)"),
)

_LIBRARIES = (
    sketch("test-case test-suite", "(_ expr body ...+)", body=True, defines="test"),
    sketch("define-test-suite", "(_ defined-name body ...)", defines="test"),
    sketch("define/generic", "(_ defined-name name)", defines="function"),
    sketch("define-lex-abbrevs", "(_ [defined-variable expr] ...)", defines="variable"),
    sketch("import-class import-protocol", "(_ published-definition ...)"),
    sketch("_fun", """(_ <new scope> {keyword expr} ... {<if the form has ::> foreign-formals}?
                         foreign-part ...)"""),
    sketch("define-cstruct",
           """(_ {published-definition | (published-definition expr)} ([any expr ...] ...)
                 {keyword | expr} ...)""", defines="struct"),
)

_REDEX = (
    sketch("define-language", "(_ defined-name <scope of its members> nonterminal ...)",
           defines="type"),
    sketch("define-extended-language",
           "(_ defined-name opened-name <scope of its members> nonterminal ...)", defines="type"),
    sketch("define-metafunction", "(_ opened-name term-contract? term-clause ...)",
           defines="metafunction"),
    sketch("define-metafunction/extension", "(_ name opened-name term-contract? term-clause ...)",
           defines="metafunction"),
    sketch("define-judgment-form", "(_ opened-name judgment ...)", defines="metafunction"),
    sketch("define-extended-judgment-form", "(_ opened-name name judgment ...)",
           defines="metafunction"),
    sketch("reduction-relation", "(_ opened-name reduction ...)"),
    sketch("extend-reduction-relation", "(_ expr opened-name reduction ...)"),
    sketch("term", "(_ term any ...)", library="redex define-metafunction define-language"),
    sketch("define-term", "(_ defined-metafunction term)", defines="metafunction"),
    sketch("redex-match redex-match?", "(_ opened-name production expr ...)"),
    sketch("redex-check", "(_ opened-name <new scope> term-pattern expr ...)"),
    sketch("judgment-holds", "(_ <new scope> term-pattern term?)"),
)

_SCRIBBLE = (
    sketch("defproc", "(_ entry-option ... prototype form ...)", defines="function"),
    sketch("defproc*", "(_ entry-option ... ([prototype expr ...] ...) form ...)",
           defines="function"),
    sketch("defparam defparam* defboolparam", "(_ entry-option ... name symbol form ...)",
           defines="function"),
    sketch("defform defform* defform/subs defform*/subs defform/none defidform",
           "(_ entry-option ... {name | (name any ...) | [(name any ...) ...] | any} form ...)",
           defines="macro"),
    sketch("defthing", "(_ entry-option ... name form ...)", defines="variable"),
    sketch("defstruct defstruct*",
           """(_ entry-option ... {struct-name | (struct-name name)} ([field-name expr ...] ...)
                 form ...)""", defines="struct"),
    sketch("defclass defclass/title defmixin", "(_ entry-option ... name form ...)",
           defines="class"),
    sketch("definterface definterface/title defsignature", "(_ entry-option ... name form ...)",
           defines="interface"),
    sketch("defmethod defmethod*", "(_ {keyword any} ... any form ...)", defines="method"),
    sketch("defmodule defmodulelang", "(_ {keyword any} ... any form ...)", defines="module"),
)

FORMS = (
    *_DEFINITIONS, *_CONTROL, *_LOOPS, *_MATCHING, *_MACROS, *_MODULES, *_CONTRACTS, *_CLASSES,
    *_UNITS, *_TYPES, *_LIBRARIES, *_REDEX, *_SCRIBBLE,
)
# fmt: on
