"""Common Lisp's most used functions. `descriptions` explains the fields."""

from lispread.dialects.descriptions import call

# fmt: off
FUNCTIONS = (
    call("finish-output force-output fresh-line gensym terpri", "(_ expr?)"),
    call("""1+ 1- abs array-dimensions array-element-type array-rank array-total-size atom
         boundp caar cadar caddr cadr car cdar cdddr cddr cdr char-code characterp class-name
         class-of code-char consp constantly copy-list copy-seq denominator endp eval evenp
         fboundp fdefinition fill-pointer find-package first floatp fourth functionp
         hash-table-count imagpart integer-length integerp keywordp length listp logcount lognot
         make-symbol minusp namestring not nreverse null numberp numerator oddp package-name
         pathnamep plusp probe-file realpart rest reverse second stringp sxhash symbol-function
         symbol-name symbol-package symbol-value symbolp third type-of values-list vectorp zerop""",
         "(_ expr)"),
    call("""butlast ceiling constantp file-position find-symbol floor intern last macro-function
         prin1 princ print random round truncate write-char""", "(_ expr expr?)"),
    call("export", "(_ expr expr?)", grammar="(_ <imports or exports> expr ...)"),
    call("find-class merge-pathnames", "(_ expr expr? expr?)"),
    call("""ash byte char coerce cons elt eq eql equal equalp expt ldb logandc2 logbitp logtest
         maphash mod nth nthcdr rem remhash rplaca rplacd schar slot-boundp slot-value svref""",
         "(_ expr expr)"),
    call("get getf gethash subseq subtypep typep vector-push-extend", "(_ expr expr expr?)"),
    call("acons dpb", "(_ expr expr expr)"),
    call("""close make-array make-instance make-list make-string parse-integer remove-duplicates
         string-downcase string-upcase write-to-string""", "(_ expr {keyword expr} ...)"),
    call("""assoc count count-if delete delete-if fill find find-if intersection member mismatch
         position position-if reduce remove remove-if remove-if-not replace search
         set-difference sort stable-sort string= string-equal union""",
         "(_ expr expr {keyword expr} ...)"),
    call("- / aref error funcall list* signal warn write-string", "(_ expr ...+)"),
    call("""* + /= < <= = > >= append apply cerror char= concatenate every format logand logior
         logxor map mapc mapcan mapcar max min nconc some""", "(_ expr expr expr ...)"),
    call("list values make-hash-table", "(_ expr ...)"),
    call(":method", indent="method"),
    call("import shadowing-import shadow use-package", grammar="(_ <imports or exports> expr ...)"),
    call(":constructor", indent="4 args"),
)
# fmt: on
