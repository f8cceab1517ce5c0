"""Racket's most used functions. `descriptions` explains the fields."""

from lispread.dialects.descriptions import call

# fmt: off
FUNCTIONS = (
    call("""current-inexact-milliseconds current-milliseconds current-seconds current-thread
         make-base-namespace make-channel syntax-local-context""", "(_)"),
    call("""current-command-line-arguments current-continuation-marks current-custodian
         current-directory current-error-port current-input-port current-inspector
         current-namespace current-output-port directory-list exit flush-output gensym
         in-naturals make-custodian make-hash make-hasheq make-immutable-hash make-semaphore
         make-weak-hash make-weak-hasheq newline open-output-bytes open-output-string read
         read-byte read-char sleep system-type""", "(_ expr?)"),
    call("""abs add1 boolean? box box? bytes-length bytes? caar cadar cadddr caddr cadr car cdar
         cdddr cddr cdr ceiling char->integer char-whitespace? char? close-input-port
         close-output-port cons? cos delete-file directory-exists? empty? eof-object? even?
         exact->inexact exact-integer? exact-nonnegative-integer? exn-message exp file-exists?
         first flatten floor force generate-temporaries get-output-string getenv hash-count
         hash? identifier? in-list in-set in-value inexact->exact input-port? integer->char
         integer? is-a?/c keyword? last length list->string list->vector list? listof mcar mcdr
         negative? not null? number? odd? open-input-file open-output-file output-port? pair?
         path->string path-string? path? positive? procedure? real? rest reverse round second
         semaphore-post semaphore-wait set->list sin sqr sqrt string->list string->path
         string->symbol string-downcase string-upcase string-length string? sub1 symbol->string
         symbol? syntax->datum syntax->list syntax-column syntax-e syntax-line
         syntax-local-introduce syntax-position syntax-source syntax-span syntax? third thread
         unbox vector->list vector-length vector? vectorof void? zero?""", "(_ expr)"),
    call("""bytes->path display displayln eval expand hash-keys hash-values in-hash log
         make-bytes make-parameter make-string make-vector number->string open-input-bytes
         open-input-string path->complete-path raise regexp regexp-quote remove-duplicates
         simplify-path string-join string-split write string->number in-vector in-string""",
         "(_ expr expr?)"),
    call("""bytes->string/utf-8 string->bytes/utf-8 write-bytes write-string in-range range
         syntax-local-value print pretty-print""", "(_ expr expr? expr? expr?)"),
    call("""arithmetic-shift assq assv build-list build-vector bytes-ref call-with-values cons
         cons/c drop eq? equal? eqv? expt filter findf hash-has-key? hash-remove hash-remove!
         hash/c integer-in is-a? list-ref list-tail make-list mcons memf memq memv modulo
         partition quotient remainder remq set-add set-box! set-car! set-cdr! set-member? sort
         string-ref take vector-ref with-input-from-file with-output-to-file""", "(_ expr expr)"),
    call("call-with-input-file call-with-output-file", "(_ expr expr)", indent="lambda"),
    call("""assoc bound-identifier=? free-identifier=? dict-ref hash-for-each
         hash-map hash-ref member remove remove* subbytes substring syntax-property check-equal?""",
         "(_ expr expr expr?)"),
    call("dynamic-require dynamic-require-for-syntax", "(_ expr expr expr?)",
         grammar="(_ <imports or exports> expr ...)"),
    call("bytes-set! dynamic-wind hash-ref! hash-set hash-set! vector-set! string-set!",
         "(_ expr expr expr)"),
    call("""andmap append-map count filter-map for-each fprintf map ormap datum->syntax
         raise-arguments-error raise-syntax-error regexp-match regexp-match? regexp-split apply
         regexp-match-positions < <= = > >= + * string=? string<? char=? max min append
         string-append bitwise-and bitwise-ior or/c""", "(_ expr expr expr ...)"),
    call("foldl foldr raise-argument-error raise-type-error regexp-replace regexp-replace*",
         "(_ expr expr expr expr ...)"),
    call("- / append* build-path curry eprintf error format list* printf", "(_ expr ...+)"),
    call("make-object", "(_ expr ...+)", indent="lambda"),
    call("and/c bytes-append compose hash hasheq list list/c values vector void ~a",
         "(_ expr ...)"),
    call("pattern pdefine:", indent="define"),
    call("""pcase-lambda: with-module-reading-parameterization with-output-to-bytes
         with-output-to-string""", indent="begin"),
    call("""big-bang call-with-input-file* cases datum-case define-record do: for-all lambda/kw
         let*-values: let-struct let-values: let/cc: let/ec: letrec-values: popt-lambda: rec
         splicing-let splicing-let-syntax splicing-let-syntaxes splicing-let-values
         splicing-letrec splicing-letrec-syntax splicing-letrec-syntaxes
         splicing-letrec-syntaxes+values splicing-letrec-values type-case""", indent="lambda"),
)
# fmt: on
