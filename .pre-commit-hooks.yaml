# No pattern can tell a Lisp script by its name, so lispread picks among the files itself.
# The extra argument goes to pip, and skips the compiling.
- id: lispread
  name: lispread check
  description: Find read errors in Racket, Common Lisp and Scheme.
  entry: lispread check --only-lisp
  language: python
  additional_dependencies: ["--config-settings=--global-option=--interpreted"]
  require_serial: true
- id: lispread-lint
  name: lispread check --lint
  description: Find read errors, malformed forms, wrong argument counts and unbound names.
  entry: lispread check --lint --only-lisp
  language: python
  additional_dependencies: ["--config-settings=--global-option=--interpreted"]
  require_serial: true
- id: lispread-fmt
  name: lispread fmt
  description: Indent Racket, Common Lisp and Scheme.
  entry: lispread fmt --only-lisp
  language: python
  additional_dependencies: ["--config-settings=--global-option=--interpreted"]
