"""The usual shapes of Common Lisp's operators and of its most used functions."""

from lispread.parser.recovery.costs.patterns import Shapes

_WITH_BODY = {
    "a (<a+>*) e+": "defun defmacro define-compiler-macro deftype define-setf-expander",
    "a (<a+>*) a*": "defgeneric",
    "a (<n d?>*) e*": "defmethod",
    "a a a*": "defsetf define-modify-macro define-method-combination",
    "n (n*) ({n a*}*) a*": "defclass define-condition",
    "a <n a*>* | (a*) <n a*>*": "defstruct",
    "a (d*)*": "defpackage",
    "n e? e?": "defvar",
    "n e e?": "defparameter defconstant",
    "n e": "define-symbol-macro",
    "(<a+>*) e*": "lambda",
    "({n e?}*) e+": "let let* prog prog*",
    "((n e)*) e*": "symbol-macrolet",
    "((a e)*) e*": "handler-bind restart-bind",
    "((a (<a+>*) e+)*) e+": "flet labels macrolet",
    "(n*) e e*": "multiple-value-bind",
    "(a*) e e*": "destructuring-bind with-slots with-accessors",
    "(n*) e": "multiple-value-setq",
    "({n e? e?}*) (e*) e*": "do do*",
    "(n e e?) e*": "dolist dotimes",
    "(n e*) e*": """do-symbols do-external-symbols do-all-symbols with-open-file with-open-stream
        with-output-to-string with-input-from-string with-simple-restart with-hash-table-iterator
        with-package-iterator""",
    "(e*) e*": "print-unreadable-object pprint-logical-block with-compilation-unit",
    "(d*) e+": "eval-when",
    "e (d e*)*": "case ecase ccase typecase etypecase ctypecase",
    "e (d (a*) e*)*": "handler-case restart-case",
    "e e+": "when unless catch unwind-protect prog1 prog2 multiple-value-prog1 progv",
    "n e*": "block",
    "e+": "progn locally ignore-errors with-standard-io-syntax",
    "a*": "tagbody with-condition-restarts",
}
_ALIGNED = {
    "e e e?": "if",
    "(e e*)*": "cond",
    "e*": "and or rotatef shiftf multiple-value-call",
    "e e e* pairs": "setf setq psetf psetq",
    "e e?": "incf decf load-time-value",
    "e": "pop multiple-value-list",
    "e e": "push throw remf nth-value",
    "e e keys": "pushnew",
    "e?": "return",
    "n e?": "return-from",
    "d e": "the",
    "e d e?": "check-type",
    "e a*": "assert",
    "d": "quote go in-package",
    "(d+)*": "declare declaim",
    "a*": "loop loop-finish",
}
_FUNCTIONS = {
    "e?": "finish-output force-output fresh-line gensym terpri",
    "e": """1+ 1- abs array-dimensions array-element-type array-rank array-total-size atom boundp
        caar cadar caddr cadr car cdar cdddr cddr cdr char-code characterp class-name class-of
        code-char consp constantly copy-list copy-seq denominator endp eval evenp fboundp
        fdefinition fill-pointer find-package first floatp fourth functionp hash-table-count
        imagpart integer-length integerp keywordp length listp logcount lognot make-symbol minusp
        namestring not nreverse null numberp numerator oddp package-name pathnamep plusp probe-file
        realpart rest reverse second stringp sxhash symbol-function symbol-name symbol-package
        symbol-value symbolp third type-of values-list vectorp zerop""",
    "e e?": """butlast ceiling constantp export file-position find-symbol floor intern last
        macro-function prin1 princ print random round truncate write-char""",
    "e e? e?": "find-class merge-pathnames",
    "e e": """ash byte char coerce cons elt eq eql equal equalp expt ldb logandc2 logbitp logtest
        maphash mod nth nthcdr rem remhash rplaca rplacd schar slot-boundp slot-value svref""",
    "e e e?": "get getf gethash subseq subtypep typep vector-push-extend",
    "e e e": "acons dpb",
    "e keys": """close make-array make-instance make-list make-string parse-integer
        remove-duplicates string-downcase string-upcase write-to-string""",
    "e e keys": """assoc count count-if delete delete-if fill find find-if intersection member
        mismatch position position-if reduce remove remove-if remove-if-not replace search
        set-difference sort stable-sort string= string-equal union""",
    "e+": "- / aref error funcall list* signal warn write-string",
    "e e e*": """* + /= < <= = > >= append apply cerror char= concatenate every format logand logior
        logxor map mapc mapcan mapcar max min nconc some""",
    "e*": "list values make-hash-table",
}

SHAPES = Shapes(_WITH_BODY, _ALIGNED, _FUNCTIONS, folds_case=True)
