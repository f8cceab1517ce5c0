"""Common Lisp's special forms and macros. `descriptions` explains the fields."""

from lispread.dialects.descriptions import ANYTHING, form, sketch

_FUNCTION = "(_ any ({name | (any ...+)} ...) expr ...+)"
_MACRO = """(_ {defined-setter | (any defined-setter)} <new scope> lambda-list:tree expr ...)"""
_LOCAL_FUNCTIONS = "(_ ((any ({name | (any ...+)} ...) expr ...+) ...) expr ...+)"
_WITH_STREAM = "(_ <new scope> (var:ignorable-variable outer-expr ...) expr ...)"
_BINDINGS = "(4 (1 1 2) *) body"
_DEFINITIONS_AND_BODY = "(4 (1 4 args body) *) body"

# fmt: off
_DEFINITIONS = (
    form("defun", "(_ name:defined-function-name <new scope> lambda-list expr ...)",
         usually=_FUNCTION, body=True, indent="4 args body", defines="function"),
    form("defgeneric",
         """(_ name:defined-function-name <new scope> (lambda-item ...)
               {(:argument-precedence-order name ...)
                | (:method <separate scope> method <end scope>) | option:any} ...)""",
         usually="(_ any ({name | (any ...+)} ...) any ...)", body=True, indent="4 args body",
         defines="function"),
    form("defmethod", "(_ name:defined-function-name method)",
         usually="(_ any ({name | (name {name | (any any)}?)} ...) expr ...)", body=True,
         indent="method", defines="method"),
    sketch("defsetf",
           """(_ defined-setter {function-name | <new scope> lambda-list (local-parameter ...)}
                 expr ...)""",
           usually="(_ any any any ...)", body=True, indent="4 args 4 body", defines="function"),
    form("define-setf-expander", _MACRO, usually=_FUNCTION, body=True, indent="4 args body",
         defines="function"),
    form("defmacro", "(_ name:defined-name <new scope> lambda-list:tree expr ...)",
         usually=_FUNCTION, body=True, indent="4 args body", defines="macro"),
    form("define-compiler-macro", _MACRO, usually=_FUNCTION, body=True, defines="macro"),
    sketch("define-modify-macro",
           "(_ defined-name (<new scope> lambda-item ... <end scope>) function-name)",
           usually="(_ any any any ...)", body=True, indent="4 args body", defines="macro"),
    form("define-symbol-macro", "(_ name:defined-variable expansion:unchecked-expr)", body=True,
         defines="macro"),
    form("defvar", "(_ name:defined-name value:expr? doc:string?)", body=True, indent="4 2 2",
         defines="variable"),
    form("defparameter", "(_ name:defined-name value:expr doc:string?)", body=True, indent="4 2 2",
         defines="variable"),
    form("defconstant", "(_ name:defined-name value:expr doc:string?)", body=True, indent="4 2 2",
         defines="constant"),
    sketch("define-constant", "(_ defined-name expr ...)", defines="constant"),
    sketch("defstruct",
           """(_ {defined-name | (defined-name struct-option ...)}
                 {<unless the form has :constructor> <defines make-NAME> | }
                 {<unless the form has :predicate> <defines NAME-p> | }
                 {<unless the form has :copier> <defines copy-NAME> | }
                 {struct-slot | any} ...)""",
           usually="""(_ any {name | (name any ...)} ...)
               | (_ (any ...) {name | (name any ...)} ...)""",
           body=True, indent="(4 (2 1 *) *) (2 1 *) *", defines="struct"),
    form("defclass define-condition",
         """(_ name:defined-name (superclass:type-name ...) (slot ...)
               {class-option | <only in mistakes> any} ...)""",
         usually="(_ name (name ...) ({(name any ...) | name} ...) any ...)", body=True,
         indent="6 (4 1 *) (2 1 *) (2 1 *)", defines="class"),
    form("deftype", "(_ name:defined-name <new scope> lambda-list:tree expr ...)",
         usually=_FUNCTION, body=True, indent="4 args body", defines="type"),
    sketch("define-method-combination", "(_ any any any ...)", body=True),
    sketch("defpackage", "(_ <imports or exports> any ...)", usually="(_ any (datum ...) ...)",
           body=True, indent="4 2", defines="module"),
    sketch("define-package", "(_ <imports or exports> any ...)", indent="4 body", defines="module"),
    form("in-package", "(_ <imports or exports> name:any)", usually="(_ datum)"),
    sketch("defsystem", ANYTHING, indent="4 body", defines="module"),
    sketch("deftest def-test define-test", "(_ {symbol | any} expr ...)", defines="test"),
    form("declare", "(_ declaration ...)", usually="(_ (datum ...+) ...)"),
    form("declaim", "(_ {('special defined-special ...) | declaration} ...)",
         usually="(_ (datum ...+) ...)"),
    sketch("satisfies", "(_ function-name)"),
)

_CONTROL = (
    form("if", "(_ test:expr then:expr else:expr?)", indent="- *"),
    form("cond", "(_ (test:expr expr ...) ...)", indent="(2 - *) *"),
    form("and or", "(_ expr ...)"),
    form("when unless", "(_ test:expr expr ... <seldom none>)", body=True, indent="4 body"),
    form("case ecase ccase", "(_ key:expr ({'otherwise | 't | keys:datum} expr ...) ...)",
         body=True, indent="4 (2 1 *) *"),
    form("typecase etypecase ctypecase", "(_ key:expr ({'otherwise | 't | type} expr ...) ...)",
         usually="(_ expr (datum expr ...) ...)", body=True, indent="4 (2 1 *) *"),
    form("progn", "(_ form ... <seldom none>)", body=True, indent="body"),
    form("locally", "(_ form ... <seldom none>)", body=True, indent="4 body"),
    form("catch prog1 multiple-value-prog1", "(_ first:expr expr ... <seldom none>)", body=True,
         indent="4 body"),
    form("prog2 progv", "(_ first:expr second:expr expr ...)", body=True, indent="4 4 body"),
    form("unwind-protect", "(_ protected:expr cleanup:expr ... <seldom none>)", body=True,
         indent="5 body"),
    form("block", "(_ <new scope> name:local-block expr ...)", body=True, indent="4 body"),
    form("return", "(_ value:expr?)", indent="body"),
    form("return-from", "(_ name:block-name value:expr?)", indent="- body"),
    form("throw", "(_ tag:expr value:expr)", indent="4 body"),
    form("tagbody", "(_ statement ...)", usually=ANYTHING, body=True, indent="tags"),
    form("go", "(_ {tag:symbol | number})", usually="(_ datum)"),
    form("eval-when", "(_ (situation:any ...) form ... <seldom none>)",
         usually="(_ (datum ...) expr ...+)", body=True, indent="4 body"),
    form("quote", "(_ datum)"),
    form("function", "(_ function-designator)", usually="(_ any)"),
    form("the", "(_ type expr)", usually="(_ datum expr)"),
    form("load-time-value", "(_ expr read-only-p:any?)"),
    form("time", "(_ expr)"),
    sketch("trace"),
    form("multiple-value-call", "(_ function:expr expr ...)", indent="4 body"),
    form("multiple-value-list", "(_ expr)"),
    form("nth-value", "(_ n:expr expr)"),
)

_PLACES = (
    form("setf psetf", "(_ {place value:expr} ... <seldom none>)"),
    form("setq psetq", "(_ {var:assigned-variable value:expr} ... <seldom none>)",
         usually="(_ {place expr} ...+)"),
    form("multiple-value-setq", "(_ (var:assigned-variable ...) expr)", body=True,
         indent="4 2"),
    form("rotatef", "(_ place ...)"),
    form("shiftf", "(_ place ...+ value:expr)", usually="(_ expr ...)"),
    form("incf decf", "(_ place delta:expr?)"),
    form("pop", "(_ place)"),
    form("push", "(_ item:expr place)"),
    form("pushnew", "(_ item:expr place {keyword expr} ...)"),
    form("remf", "(_ place indicator:expr)"),
)

_BINDERS = (
    form("lambda", "(_ <new scope> lambda-list expr ...)",
         usually="(_ ({name | (any ...+)} ...) expr ...)", body=True, indent="args body"),
    form("let", "(_ <new scope> (binding ...) form ... <seldom none>)", body=True,
         indent=_BINDINGS),
    form("let*", "(_ (binding* ...) form ... <seldom none>)", body=True, indent=_BINDINGS),
    form("prog", "(_ <new scope> (binding ...) statement ... <seldom none>)", body=True,
         indent="args tags"),
    form("prog*", "(_ (binding* ...) statement ... <seldom none>)", body=True,
         indent="args tags"),
    form("symbol-macrolet",
         """(_ <new scope> ((symbol:ignorable-variable expansion:unchecked-outer-expr) ...)
               form ...)""",
         body=True, indent=_BINDINGS),
    form("flet",
         """(_ <new scope>
               ((name:local-function-name <separate block> lambda-list expr ... <end scope>) ...)
               form ...)""",
         usually=_LOCAL_FUNCTIONS, body=True, indent=_DEFINITIONS_AND_BODY),
    form("labels",
         """(_ <new scope>
               ((name:local-function-name <new block> lambda-list expr ... <end scope>) ...)
               form ...)""",
         usually=_LOCAL_FUNCTIONS, body=True, indent=_DEFINITIONS_AND_BODY),
    form("macrolet",
         """(_ <new scope>
               ((name:local-macro <new block at expansion time> lambda-list:tree expr ...
                  <end scope>) ...) form ...)""",
         usually=_LOCAL_FUNCTIONS, body=True, indent=_DEFINITIONS_AND_BODY),
    form("multiple-value-bind",
         "(_ <new scope> (var:local-variable ...) values:outer-expr expr ...)", body=True,
         indent="(6 1 *) 4 body"),
    form("destructuring-bind", "(_ <new scope> lambda-list:tree list:outer-expr expr ...)",
         usually="(_ (any ...) expr expr ...)", body=True, indent="args 4 body"),
    form("with-slots",
         """(_ <new scope> ({var:local-slot | (var:ignorable-variable slot:member-name)} ...)
               instance:outer-expr expr ...)""",
         usually="(_ (any ...) expr expr ...)", body=True, indent="(6 1 *) 4 body"),
    form("with-accessors",
         """(_ <new scope> ((var:ignorable-variable accessor:function-name) ...)
               instance:outer-expr expr ...)""",
         usually="(_ (any ...) expr expr ...)", body=True, indent="(6 1 *) 4 body"),
    form("with-open-file with-open-stream with-input-from-string", _WITH_STREAM, body=True),
    form("with-output-to-string", _WITH_STREAM, body=True, indent="4 2"),
    form("with-hash-table-iterator with-package-iterator",
         "(_ <new scope> (name:local-macro outer-expr ...) expr ...)", body=True),
    form("print-unreadable-object", "(_ (object:expr stream:expr {keyword expr} ...) expr ...)",
         usually="(_ (expr ...) expr ...)", body=True, indent="(4 1 1 *) body"),
    form("pprint-logical-block", "(_ (stream:expr list:expr {keyword expr} ...) expr ...)",
         usually="(_ (expr ...) expr ...)", body=True, indent="4 2"),
    form("with-compilation-unit", "(_ (expr ...) expr ...)", body=True,
         indent="(4 1 *) body"),
    form("with-standard-io-syntax", "(_ expr ... <seldom none>)", body=True, indent="2"),
)

_LOOPS = (
    form("loop", "(_ {compound-form expr ...}?) | (_ <new scope> loop-clause ...+)",
         usually=ANYTHING, indent="loop"),
    form("loop-finish", "(_)", usually=ANYTHING),
    form("do",
         """(_ <new scope> ({(var:ignorable-variable init:outer-expr? step:expr?)
                             | var:ignorable-variable} ...)
               (stop:expr? result:expr ...) statement ...)""",
         body=True, indent="(- - *) (- 1 *) do-tags"),
    form("do*",
         """(_ ({(<new scope> var:ignorable-variable init:prior-expr? step:inner-expr?)
                  | <new scope> var:ignorable-variable} ...)
               (stop:expr? result:expr ...) statement ...)""",
         body=True, indent="(- - *) (- 1 *) do-tags"),
    form("dolist",
         "(_ <new scope> (var:local-variable list:outer-expr result:expr?) statement ...)",
         body=True, indent="(4 2 1) body"),
    form("dotimes",
         "(_ <new scope> (var:ignorable-variable count:outer-expr result:expr?) statement ...)",
         body=True, indent="(4 2 1) body"),
    form("do-symbols do-external-symbols",
         "(_ <new scope> (var:ignorable-variable package:outer-expr? result:expr?) statement ...)",
         body=True),
    form("do-all-symbols", "(_ <new scope> (var:ignorable-variable result:expr?) statement ...)",
         body=True),
)

_CONDITIONS = (
    form("handler-bind", "(_ ((type handler:expr) ...) expr ...)", body=True,
         indent=_BINDINGS),
    form("handler-case", "(_ expr (type <new scope> lambda-list expr ... <end scope>) ...)",
         usually="(_ expr (datum (name ...) expr ...) ...)", body=True,
         indent="4 (2 args body) *"),
    form("ignore-errors", "(_ expr ... <seldom none>)", body=True, indent="body"),
    form("restart-bind", "(_ ((name:symbol expr ...+) ...) expr ...)",
         usually="(_ ((any expr) ...) expr ...)", body=True, indent=_BINDINGS),
    form("restart-case",
         """(_ expr ({name:symbol | keyword} <new scope> lambda-list
                     {keyword {function-name | expr}} ... expr ... <end scope>) ...)""",
         usually="(_ expr (datum ({name | (any ...+)} ...) expr ...) ...)", body=True,
         indent="4 (2 args body) *"),
    form("with-simple-restart", "(_ ({name:symbol | keyword} format:expr expr ...) expr ...)",
         usually="(_ (name expr ...) expr ...)", body=True),
    form("with-condition-restarts", "(_ condition:expr restarts:expr expr ...)", usually=ANYTHING,
         body=True, indent="(6 1 *) 4 body"),
    form("check-type", "(_ place type description:expr?)", usually="(_ expr datum expr?)"),
    form("assert", "(_ test:expr {{(unchecked-expr ...) | any} expr ...}?)",
         usually="(_ expr any ...)"),
)

_ALEXANDRIA = (
    sketch("named-lambda", "(_ symbol <new scope> lambda-list expr ...)", indent="4 args body"),
    form("when-let if-let",
         """(_ <new scope> ({local-or-unquoted-variable outer-expr?
                               | (local-variable outer-expr?)} ...) expr ...)""",
         usually=ANYTHING, indent=_BINDINGS),
    form("when-let*",
         """(_ ({<new scope> local-or-unquoted-variable prior-expr?
                   | (<new scope> local-variable prior-expr?)} ...) expr ...)""",
         usually=ANYTHING, indent=_BINDINGS),
    form("with-gensyms with-unique-names",
         "(_ <new scope> ({local-gensym | (local-variable any)} ...) expr ... <seldom none>)",
         body=True, indent="4 body"),
    sketch("once-only", "(_ ({name | (any expr)} ...) expr ...+)", body=True, indent="4 body"),
)

_THREADS = (
    form("with-lock-held with-recursive-lock-held with-mutex with-recursive-lock",
         "(_ (lock:expr expr ...) expr ...)", usually=ANYTHING, body=True),
)

FORMS = (
    *_DEFINITIONS, *_CONTROL, *_PLACES, *_BINDERS, *_LOOPS, *_CONDITIONS, *_ALEXANDRIA, *_THREADS,
)
# fmt: on
