"""Scheme's special forms and macros. `descriptions` explains the fields."""

from lispread.dialects.descriptions import ANYTHING, form, sketch

_DEFINE = """(_ id:defined-name annotation? expr? <seldom none>)
    | (_ type-variables? ({id:defined-name | <only in some Schemes> header} <new scope> arg ...
                          {. rest-id:local-parameter}?)
         annotation? body ...+)"""
_USUAL_DEFINE = "(_ name expr) | (_ ({name | (any ...+)} ...+) expr ...+)"
_PLAIN_DEFINE = "(_ defined-name expr) | (_ header body ...+)"
_DEFINE_STAR = "(_ id:defined-name expr) | (_ keyed-header body ...+)"
_BINDINGS = "(_ ((any expr) ...) expr ...+)"
_IMPORTS = "(_ <imports or exports> any ...)"
_EXPORTS = "(_ <imports or exports> exported ...)"

# fmt: off
_DEFINITIONS = (
    form("define", _DEFINE, usually=_USUAL_DEFINE, body=True, defines="value"),
    form("define*", _DEFINE_STAR, body=True, defines="value"),
    form("define-public",
         """(_ <imports or exports> id:defined-name expr)
         | (_ <imports or exports> header body ...+)""", body=True, defines="value"),
    form("define*-public",
         """(_ <imports or exports> id:defined-name expr)
         | (_ <imports or exports> keyed-header body ...+)""", body=True, defines="value"),
    form("define-inlinable", _PLAIN_DEFINE, body=True, defines="value"),
    sketch("define-inline", _PLAIN_DEFINE, body=True, defines="value"),
    sketch("define-integrable define-constant def", _PLAIN_DEFINE, defines="value"),
    form("define-values",
         "(_ {(id:defined-name ... {. rest-id:defined-name}?) | rest-id:defined-name} expr)",
         body=True, indent="1", defines="values"),
    sketch("define-record-type", "(_ record)", usually=ANYTHING, body=True, indent="1",
           defines="struct"),
    sketch("define-immutable-record-type", "(_ record)", defines="struct"),
    # Guix names its types like `<package>`. Other macros of this name do otherwise.
    sketch("define-record-type*",
           """(_ <if the form has <> type:defined-name syntactic-constructor:defined-macro
                 constructor:defined-function predicate:defined-function this-id:defined-macro?
                 guix-field ...)
           | (_ other-definition)""",
           defines="struct"),
    sketch("define-condition-type",
           """(_ type:defined-name parent:name constructor-or-predicate:defined-function ...
                 (symbol accessor:defined-function ...) ...)""", defines="struct"),
    sketch("define-record",
           """(_ defined-name <defines make-NAME> <defines NAME?>
                 {field-id <defines NAME-FIELD> <defines NAME-FIELD-set!>} ...)""",
           defines="struct"),
    sketch("define-structure",
           """(_ {defined-name | (defined-name any ...)} <defines make-NAME> <defines NAME?>
                 {{field-id | (field-id any ...)} <defines NAME-FIELD>} ...)""", defines="struct"),
    sketch("define-class", "(_ defined-name (name ...) {slot | keyword expr} ...)",
           usually=ANYTHING, body=True, defines="class"),
    form("define-method",
         """(_ ({id:defined-name | ('setter name)} <new scope>
                {id:local-parameter | (id:local-parameter class:outer-expr) | keyword} ...
                {. rest-id:local-parameter}?) definition-or-expr ...)""",
         usually=ANYTHING, body=True, defines="method"),
)

_CONTROL = (
    form("if", "(_ test:expr then:expr else:expr?)"),
    form("and or", "(_ expr ...)"),
    form("when unless", "(_ test:expr {clause-body ...+ | <only in some Schemes> })", body=True,
         indent="1"),
    form("cond", "(_ cond-clause ...)", body=True),
    form("case", "(_ key:expr case-clause ...)", body=True, indent="1"),
    sketch("else =>"),
    form("begin", "(_ form ...)", body=True, indent="0"),
    form("set!", """(_ {id:assigned-variable | place} {expr | <only in some Schemes> }
                       {<only in some Schemes> any}?)""",
         usually="(_ name expr)"),
    form("quote", "(_ datum)"),
    form("quasiquote", "(_ quasiquoted-datum)"),
    form("lambda λ",
         """(_ type-variables? <new scope> (arg ... {. rest-id:local-parameter}?) annotation?
               body ...+)
         | (_ <new scope> rest-id:local-parameter body ...+)""",
         usually="(_ ({name | (name any ...+)} ...) expr ...+) | (_ name expr ...+)", body=True,
         indent="1"),
    form("lambda*", "(_ keyed-args body ...+)", usually=ANYTHING, body=True, indent="1"),
    sketch("named-lambda", "(_ <new scope> (local-function arg ...) body ...+)", indent="1"),
    form("case-lambda", "(_ doc:string? (args annotation? body ...+ <end scope>) ...)", body=True,
         indent="0"),
    form("case-lambda*", "(_ doc:string? (keyed-args body ...+ <end scope>) ...)", body=True),
    form("let",
         """(_ {<new scope> proc-id:local-function annotation?}? type-variables? <new scope>
               ({(id:local-variable annotation? init:outer-expr) | odd-binding} ...) annotation?
               body ...+)""", body=True, indent="let"),
    form("let*",
         """(_ ({(<new scope> id:local-variable annotation? init:prior-expr)
                 | <new scope> odd-binding} ...) body ...+)""", body=True, indent="1"),
    form("letrec letrec*",
         """(_ <new scope> ({(id:local-variable annotation? init:expr) | odd-binding} ...)
               body ...+)""", body=True, indent="1"),
    form("let-values", "(_ <new scope> ((ids outer-expr) ...) body ...+)", body=True, indent="1"),
    form("let*-values", "(_ ((<new scope> ids prior-expr) ...) body ...+)", body=True, indent="1"),
    form("receive", "(_ args outer-expr body ...+)", usually=ANYTHING, body=True, indent="2"),
    form("and-let*",
         """(_ ({variable | (<new scope> id:local-variable prior-expr) | (expr)
                 | unchecked-expr} ...)
               definition-or-expr ...)""", usually=ANYTHING, body=True, indent="1"),
    sketch("let/ec", "(_ <new scope> local-variable annotation? body ...+)", body=True, indent="1"),
    sketch("let/cc", "(_ <new scope> local-variable annotation? body ...+)", body=True),
    form("parameterize", "(_ ((parameter:expr value:expr) ...) body ...+)", body=True, indent="1"),
    form("with-fluids", "(_ ((fluid:expr value:expr) ...) body ...+)", body=True, indent="1"),
    sketch("syntax-parameterize fluid-let", "(_ ((variable expr) ...) body ...+)", body=True,
           indent="1"),
    form("do",
         """(_ <new scope> ((id:local-variable annotation? init:outer-expr step:expr?) ...)
               {(stop:expr finish:expr ...) | <only in some Schemes> ()} command:expr ...)""",
         body=True, indent="2"),
    form("while", "(_ test:expr definition-or-expr ...)", body=True, indent="1"),
    form("guard", "(_ (<new scope> id:local-variable cond-clause ... <end scope>) body ...+)",
         usually=ANYTHING, body=True, indent="1"),
    form("delay", "(_ expr)", usually="(_ expr ...)", body=True, indent="0"),
    form("false-if-exception", "(_ expr {keyword expr ...}?)"),
    sketch("delay-force cons-stream stream-cons cut cute assert", "(_ expr ...)"),
    sketch("cond-expand", "(_ (any form ... <end scope>) ...)", usually=ANYTHING, body=True),
    form("eval-when", "(_ situations:any form ...)", usually=ANYTHING, body=True, indent="1"),
    sketch("test-group", "(_ expr body ...)", indent="1", defines="test"),
    sketch("test-assert test-equal test-eqv test-eq test-error", "(_ expr ...)", indent="1"),
)

_MATCHING = (
    form("match", "(_ expr match-clause ...)", body=True, indent="1"),
    form("match-lambda match-lambda*", "(_ match-clause ...)", body=True, indent="0"),
    form("match-let",
         """(_ {<new scope> proc-id:local-function}? <new scope> ((pattern outer-expr) ...)
               body ...+)""", body=True, indent="1"),
    form("match-let*", "(_ ((<new scope> pattern prior-expr) ...) body ...+)", body=True,
         indent="1"),
    form("match-letrec", "(_ <new scope> ((pattern expr) ...) body ...+)", body=True, indent="1"),
)

_MACROS = (
    form("define-syntax",
         """(_ id:defined-name <new scope at expansion time> transformer:expr)
         | (_ <only in some Schemes> macro-header unchecked-body ...+)""",
         usually=_USUAL_DEFINE, body=True, defines="macro"),
    form("define-syntax-rule",
         """(_ (id:defined-name <new scope at expansion time> syntax-pattern ...
                {. syntax-pattern}?) doc:string? template
               {<only in some Schemes> template} ...)""", body=True, defines="macro"),
    sketch("define-syntax-parameter", "(_ defined-name <new scope at expansion time> expr)",
           defines="macro"),
    sketch("define-macro",
           """(_ defined-name expr)
           | (_ (defined-name <new scope> {local-parameter | (local-parameter ...)} ...)
                body ...+)""", usually=ANYTHING, body=True, defines="macro"),
    sketch("defmacro", "(_ defined-name args body ...+)", defines="macro"),
    form("let-syntax letrec-syntax",
         """(_ <new scope>
               ((id:local-macro <new scope at expansion time> transformer:expr <end scope>) ...)
               definition-or-expr ... <seldom none>)""", body=True, indent="1"),
    form("syntax quasisyntax", "(_ template)"),
    form("syntax-case", "(_ expr literals syntax-clause ...)", body=True, indent="2"),
    form("syntax-rules", "(_ ellipsis:symbol? literals doc:string? syntax-rule ...)",
         usually="(_ (name ...) (any any) ...)", body=True, indent="1"),
    form("with-syntax", "(_ <new scope> ((syntax-pattern outer-expr) ...) body ...+)", body=True,
         indent="1"),
)

_LIBRARIES = (
    form("define-library library", "(_ module-id form ...)", usually=ANYTHING, body=True,
         indent="1", defines="module"),
    sketch("define-module",
           """(_ <imports or exports> any
                 {{#:export | #:export-syntax | #:replace | :export | :export-syntax}
                  (exported ...) | any} ...)""", usually=ANYTHING, body=True, defines="module"),
    sketch("module", "(_ module-id <imports or exports> {(exported ...) | any} form ...)",
           body=True, defines="module"),
    sketch("import use-modules include", _IMPORTS, usually=ANYTHING),
    sketch("""include-ci include-from-path include-library-declarations re-export use @ @@
           use-package-modules use-service-modules use-system-modules""", _IMPORTS),
    sketch("load load-from-path load-relative module-ref", "(_ <imports or exports> expr ...)"),
    sketch("export", _EXPORTS, usually=ANYTHING),
    sketch("export! export-syntax", _EXPORTS),
)

# Files of PLT Scheme have Scheme's suffixes. Only recovery knows their forms.
_FROM_RACKET = (
    sketch("time", usually="(_ expr ...)"),
    sketch("inner", usually="(_ expr name expr ...)"),
    sketch("quote-syntax unquote", usually="(_ any)"),
    sketch("contract-out provide/contract", usually="(_ (name any ...+) ...)"),
    sketch("only-in rename-in", usually="(_ any {name | (name name)} ...)"),
    sketch("rename-out", usually="(_ (name name) ...)"),
    sketch("prefix-in", usually="(_ name any)"),
    sketch("""require provide all-from-out all-defined-out except-in except-out submod inherit
           inherit-field init-field init-rest -> ->* ->i case->""", usually=ANYTHING),
    sketch("define-for-syntax", usually=_USUAL_DEFINE, body=True),
    sketch("define-syntaxes define-values-for-syntax set!-values", usually="(_ (name ...) expr)",
           body=True),
    sketch("match-define match-define-values define-type", usually="(_ any expr)", body=True),
    sketch("letrec-values", usually="(_ (((name ...) expr) ...) expr ...+)", body=True),
    sketch("parameterize* with-handlers with-handlers*", usually="(_ ((expr expr) ...) expr ...+)",
           body=True),
    sketch("with-syntax* match-let-values", usually=_BINDINGS, body=True),
    sketch("match*", usually="(_ expr (any expr ...+) ...)", body=True),
    sketch("match-lambda**", usually="(_ (any expr ...+) ...)", body=True),
    sketch("syntax-case*", usually="(_ expr (name ...) expr (any expr expr?) ...)", body=True),
    sketch("syntax-id-rules", usually="(_ (name ...) (any any) ...)", body=True),
    sketch("syntax-parse", usually="(_ expr any ...+)", body=True),
    sketch("test-case test-suite", usually="(_ expr expr ...+)", body=True),
    sketch("begin0 begin-for-syntax thunk", usually="(_ expr ...)", body=True),
    sketch("syntax/loc quasisyntax/loc", usually="(_ expr any)", body=True),
    sketch("with-continuation-mark", usually="(_ expr expr expr)", body=True),
    sketch("define-struct define-signature", usually="(_ any (any ...) any ...)", body=True),
    sketch("""define-unit define-syntax-class define-splicing-syntax-class syntax-parser
           define-simple-macro define-syntax-parse-rule define-match-expander interface
           instantiate command-line define-runtime-path define-generics compound-unit""",
           usually=ANYTHING, body=True),
)

FORMS = (*_DEFINITIONS, *_CONTROL, *_MATCHING, *_MACROS, *_LIBRARIES, *_FROM_RACKET)
# fmt: on
