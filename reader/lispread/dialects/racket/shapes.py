"""The usual shapes of Racket's forms and of its most used functions."""

from lispread.parser.recovery.costs.patterns import Shapes

_FOR = " ".join(
    f"for{star}{name}"
    for star in ("", "*")
    for name in [
        "",
        *"/list /vector /hash /hasheq /set /and /or /sum /product /first /last".split(),
    ]
)

WITH_BODY = {
    "n e | (<a+>+) e+": """define define-syntax define-for-syntax define/public define/private
        define/override define/augment define/pubment define/override-final define/public-final
        define-inline define-inlinable define*""",
    "n e e | (a+) e e+": "define/contract",
    "(n*) e": "define-values define-syntaxes define-values-for-syntax set!-values",
    "(a+) a": "define-syntax-rule",
    "a e": "match-define match-define-values define/with-syntax define-type",
    "(<n a+>*) e+ | n e+": "lambda λ",
    "([n e]*) e+ | n ([n e]*) e+": "let",
    "([n e]*) e+": "let* letrec letrec* let-syntax letrec-syntax syntax-parameterize fluid-let",
    "([(n*) e]*) e+": "let-values let*-values letrec-values",
    "([e e]*) e+": "parameterize parameterize* with-handlers with-handlers*",
    "([a e]*) e+": "with-syntax with-syntax* match-let match-let* match-let-values",
    "([a e]*) e* | a*": _FOR,
    "([n e]*) ([a e]*) e+": "for/fold for*/fold for/foldr",
    "(a*) ([a e]*) e+": "for/lists for*/lists",
    "([n e e?]*) (e+) e*": "do",
    "[e e*]*": "cond",
    "e [d e+]*": "case",
    "e [a e+]*": "match match*",
    "[a e+]*": "case-lambda match-lambda match-lambda* match-lambda**",
    "e (n*) [a e e?]*": "syntax-case",
    "e (n*) e [a e e?]*": "syntax-case*",
    "(n*) [a a]*": "syntax-rules syntax-id-rules",
    "e a+": "syntax-parse",
    "e e+": "when unless test-case test-suite",
    "n e+": "let/ec let/cc",
    "e*": "begin begin0 begin-for-syntax thunk delay",
    "e a": "syntax/loc quasisyntax/loc",
    "n a e*": "module module*",
    "n e*": "module+",
    "e e*": "class",
    "e (e*) e*": "class*",
    "(e*) (e*) e*": "mixin",
    "e e e": "with-continuation-mark",
    "n a a*": "struct",
    "a (a*) a*": "define-struct define-signature",
    "a*": """unit define-unit define-syntax-class define-splicing-syntax-class syntax-parser
        define-simple-macro define-syntax-parse-rule define-match-expander interface local send*
        instantiate command-line define/match define-runtime-path define-generics compound-unit""",
}
ALIGNED = {
    "e e e": "if",
    "e*": "and or time",
    "n e": "set!",
    "e n e*": "send inner",
    "n e*": "super",
    "e [n e]*": "new",
    "[n e]*": "super-new",
    "n e [n a+]*": "struct-copy",
    "d": "quote",
    "a": "quasiquote syntax quasisyntax quote-syntax unquote",
    "n": "struct-out",
    "[n a+]*": "contract-out provide/contract",
    "a <n n>*": "only-in rename-in",
    "[n n]*": "rename-out",
    "n a": "prefix-in",
    "a*": """require provide for-syntax for-label for-template all-from-out all-defined-out
        except-in except-out submod inherit inherit-field init-field init-rest -> ->* ->i case->""",
}
FUNCTIONS = {
    "": """current-inexact-milliseconds current-milliseconds current-seconds current-thread
        make-base-namespace make-channel syntax-local-context""",
    "e?": """current-command-line-arguments current-continuation-marks current-custodian
        current-directory current-error-port current-input-port current-inspector current-namespace
        current-output-port directory-list exit flush-output gensym in-naturals make-custodian
        make-hash make-hasheq make-immutable-hash make-semaphore make-weak-hash make-weak-hasheq
        newline open-output-bytes open-output-string read read-byte read-char sleep system-type""",
    "e": """abs add1 boolean? box box? bytes-length bytes? caar cadar cadddr caddr cadr car cdar
        cdddr cddr cdr ceiling char->integer char-whitespace? char? close-input-port
        close-output-port cons? cos delete-file directory-exists? empty? eof-object? even?
        exact->inexact exact-integer? exact-nonnegative-integer? exn-message exp file-exists? first
        flatten floor force generate-temporaries get-output-string getenv hash-count hash?
        identifier? in-list in-set in-value inexact->exact input-port? integer->char integer?
        is-a?/c keyword? last length list->string list->vector list? listof mcar mcdr negative? not
        null? number? odd? open-input-file open-output-file output-port? pair? path->string
        path-string? path? positive? procedure? real? rest reverse round second semaphore-post
        semaphore-wait set->list sin sqr sqrt string->list string->path string->symbol
        string-downcase string-upcase string-length string? sub1 symbol->string symbol?
        syntax->datum syntax->list syntax-column syntax-e syntax-line syntax-local-introduce
        syntax-position syntax-source syntax-span syntax? third thread unbox vector->list
        vector-length vector? vectorof void? zero?""",
    "e e?": """bytes->path display displayln eval expand hash-keys hash-values in-hash log
        make-bytes make-parameter make-string make-vector number->string open-input-bytes
        open-input-string path->complete-path raise regexp regexp-quote remove-duplicates
        simplify-path string-join string-split write string->number in-vector in-string""",
    "e e? e? e?": """bytes->string/utf-8 string->bytes/utf-8 write-bytes write-string in-range
        range syntax-local-value print pretty-print""",
    "e e": """arithmetic-shift assq assv build-list build-vector bytes-ref call-with-input-file
        call-with-output-file call-with-values cons cons/c drop eq? equal? eqv? expt filter findf
        hash-has-key? hash-remove hash-remove! hash/c integer-in is-a? list-ref list-tail make-list
        mcons memf memq memv modulo partition quotient remainder remq set-add set-box! set-car!
        set-cdr! set-member? sort string-ref take vector-ref with-input-from-file
        with-output-to-file""",
    "e e e?": """assoc bound-identifier=? free-identifier=? dict-ref dynamic-require hash-for-each
        hash-map hash-ref member remove remove* subbytes substring syntax-property check-equal?""",
    "e e e": "bytes-set! dynamic-wind hash-ref! hash-set hash-set! vector-set! string-set!",
    "e e e*": """andmap append-map count filter-map for-each fprintf map ormap datum->syntax
        raise-arguments-error raise-syntax-error regexp-match regexp-match? regexp-split apply
        regexp-match-positions < <= = > >= + * string=? string<? char=? max min append
        string-append bitwise-and bitwise-ior or/c""",
    "e e e e*": "foldl foldr raise-argument-error raise-type-error regexp-replace regexp-replace*",
    "e+": "- / append* build-path curry eprintf error format list* make-object printf",
    "e*": "and/c bytes-append compose hash hasheq list list/c values vector void ~a",
}

SHAPES = Shapes(WITH_BODY, ALIGNED, FUNCTIONS, keywords_take_values=True)
