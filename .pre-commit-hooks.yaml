- id: lispread
  name: lispread check
  description: Find read errors in Racket, Common Lisp and Scheme.
  entry: lispread check
  language: python
  files: &lisp-files '(?i)\.(rkt|rktl|rktd|scrbl|lisp|lsp|cl|asd|scm|ss|sld|sls|sps)$'
  require_serial: true
- id: lispread-fmt
  name: lispread fmt
  description: Indent Racket, Common Lisp and Scheme.
  entry: lispread fmt
  language: python
  files: *lisp-files
