#lang racket/base
;; Answers one JSON request a line with what Racket's reader makes of its text.
(require json racket/list (prefix-in at: scribble/reader))

(define parameters
  (hasheq 'case_sensitive read-case-sensitive
          'square_as_paren read-square-bracket-as-paren
          'square_with_tag read-square-bracket-with-tag
          'curly_as_paren read-curly-brace-as-paren
          'curly_with_tag read-curly-brace-with-tag
          'accept_box read-accept-box
          'accept_bar_quote read-accept-bar-quote
          'accept_graph read-accept-graph
          'syntax_accept_graph read-syntax-accept-graph
          'accept_dot read-accept-dot
          'accept_infix_dot read-accept-infix-dot
          'accept_quasiquote read-accept-quasiquote
          'decimal_as_inexact read-decimal-as-inexact
          'accept_reader read-accept-reader
          'accept_lang read-accept-lang
          'accept_compiled read-accept-compiled
          'cdot read-cdot))

(define (read-all how port)
  (define (every next) (for/list ([form (in-port next port)]) form))
  (case how
    [("data") (every read)]
    [("code") (every (λ (port) (read-syntax 'text port)))]
    [("at-exp") (every (λ (port) (at:read-syntax 'text port)))]
    [("scribble") (syntax->list (at:read-syntax-inside 'text port))]))

(define (spans form)
  (cond [(syntax? form)
         (define start (syntax-position form))
         (append (if start (list (list (sub1 start) (+ start -1 (syntax-span form)))) '())
                 (spans (syntax-e form)))]
        [(pair? form) (append (spans (car form)) (spans (cdr form)))]
        [(vector? form) (spans (vector->list form))]
        [else '()]))

(define (answer request)
  (define port (open-input-string (hash-ref request 'text)))
  (port-count-lines! port)
  (define forms
    (let with ([settings (hash->list (hash-ref request 'parameters))])
      (if (null? settings)
          (read-all (hash-ref request 'how) port)
          (parameterize ([(hash-ref parameters (caar settings)) (cdar settings)])
            (with (cdr settings))))))
  (if (hash-ref request 'spans)
      (hasheq 'verdict "ok" 'spans (append-map spans forms))
      (hasheq 'verdict "ok"
              'written (for/list ([form forms])
                         (format "~s" (if (syntax? form) (syntax->datum form) form))))))

(define (failure problem)
  (hasheq 'verdict (cond [(exn:fail:read:eof? problem) "exn:fail:read:eof"]
                         [(exn:fail:read? problem) "exn:fail:read"]
                         [else "other"])
          'message (exn-message problem)))

(for ([line (in-lines)])
  (define result (hasheq 'verdict "timeout"))
  ;; Some cyclic labels make the reader loop.
  (define worker
    (thread (λ () (set! result (with-handlers ([exn:fail? failure])
                                 (answer (string->jsexpr line)))))))
  (sync/timeout 2 worker)
  (kill-thread worker)
  (write-json result)
  (newline))
