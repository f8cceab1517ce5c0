"""The parts that Racket's binding forms share, in the notation of a description's `scope`."""

_TYPE = "{': expr}?"

SCOPE_RULES = {
    "other-definition": "def:other body | <other-header> body",
    "other-header": """({def:other | <other-header>} new {var:parameter
        | (var:parameter expr*) | any}*)""",
    "type": _TYPE,
    "formal": f"""keyword | ': expr | '* | var:parameter
        | (new var:parameter {_TYPE} {{'*}}? prior?)""",
    "formals": "new {var:parameter | (<formal>*)}",
    "header": "({def | <header>} new <formal>*)",
    "macro-header": "({def | <macro-header>} macro <formal>*)",
    "type-variables": "{'#:forall,#:∀ (var:type*)}?",
    "name": f"var | (var {_TYPE})",
    "names": "(<name>*)",
    "binding": f"(var {_TYPE} outer)",
    "for-clause": f"""'#:do (new form*) | keyword expr
        | (new {{var {_TYPE} | <names>}} prior)""",
    "first-clause": f"(new {{var {_TYPE} | <names>}} outer)",
    "for-clauses": f"{_TYPE} {{keyword expr}}* {_TYPE} (<first-clause>? <for-clause>*) {_TYPE}",
    "parallel-clause": f"""'#:do (new form*) | keyword expr new
        | ({{var {_TYPE} | <names>}} prior)""",
    "parallel-clauses": f"""{_TYPE} {{keyword expr}}* {_TYPE} new
        (({{var {_TYPE} | <names>}} outer)* <parallel-clause>*) {_TYPE}""",
    "accumulators": f"{_TYPE} new ({{keyword expr | var | (var {_TYPE} outer)}}*)",
    "pattern": """var:matched | quasi:pattern | vector:pattern | ('quote datum)
        | ('==,regexp,pregexp,?,app outer <pattern>*)
        | ('struct use (<pattern>*)) | ('$ use <pattern>*)
        | ('struct* use:struct ((use:field <pattern>)*)) | ('var var:matched)
        | ('hash-table {(<pattern> <pattern>) | symbol}*)
        | ('class,object use <member-pattern>*) | (use <pattern>*) | ': expr | any""",
    "member-pattern": "('field {var:matched | (symbol <pattern>)}*) | any",
    "match-tail": "{('=> var) | '#:when expr | '#:do (form*)}* body",
    "syntax": "var:pattern | vector:syntax | (<syntax>*) | any",
    "literals": "new ({literal | (literal use)}*)",
    "syntax-clause": "[new <syntax> expr*]",
    "parse": """'~!,~rest | var:annotated | vector:parse
        | ('~var var:pattern {keyword any | expr}*) | ('~literal use) | ('~datum any)
        | ('~parse <parse> expr) | ('~bind <attribute>*) | ('~fail {keyword | expr}*)
        | ('~do,~undo form*) | ('~describe {keyword}* expr <parse>)
        | ('~between <parse> expr*)
        | ('~or,~or*,~alt,~and,~seq,~optional,~once,~not,~post,~commit,~delimit-cut,~peek,~peek-not
           {'#:defaults (({use | (use any)} expr)*)
            | '#:name,#:too-many,#:too-few expr | <parse>}*)
        | (<parse>*) | any""",
    "attribute": "({var:pattern | (var:pattern any)} prior)",
    "directive": """'#:with new <parse> prior | '#:attr new {var:pattern | (var:pattern any)} prior
        | '#:declare use expr | '#:do (new form*) | '#:fail-when,#:fail-unless expr expr
        | '#:cut | keyword expr""",
    "parse-option": """'#:literals <literals> | '#:datum-literals new ({literal | (literal any)}*)
        | '#:attributes any | '#:opaque,#:commit,#:no-delimit-cut,#:disable-colon-notation
        | '#:transparent,#:auto-nested-attributes,#:track-literals | keyword expr""",
    "parse-clauses": "<parse-option>* [new <parse> <directive>* body]*",
    "field": "{field | (field <type> {keyword | expr}*)}",
    "accessors": "({<field> makes:%n-%f {if:#:mutable makes:set-%n-%f! | }}*)",
    "struct-option": "'#:constructor-name,#:extra-constructor-name,#:name,#:extra-name def:function"
    " | '#:methods use [body] | keyword | expr",
    "member": "def:member | ({def:member | (def any)} <type> expr?)",
    "promised": "(symbol expr) | keyword | any",
    "member-contract": """('field,init,init-field,inherit,inherit-field,super,inner,override,augment
        <promised>*) | ('augride,absent <promised>*) | <promised>""",
    "generic": """'#:defaults,#:fast-defaults ([expr {keyword expr}* body]*) | '#:fallbacks [body]
        | '#:defined-predicate,#:defined-table def:function | '#:requires any
        | (def:function,published any*) | keyword | expr""",
    "type-expression": "('case-lambda (expr*)*) | expr",
    "dependent": "keyword | (var:parameter {(use*) expr | expr})",
    "requirement": """('for-syntax,for-template,for-label,combine-in,for-meta <requirement>*)
        | ('only-in,except-in,rename-in <requirement> any*) | ('prefix-in any <requirement>)
        | any""",
    "typed-requirement": """('#:opaque,opaque def:type def:function,published)
        | ('#:struct,struct <imported-struct> {'#:type-name def:type | <struct-option>}*)
        | ({def:function,imported | (any def:function)} <type-expression>) | any""",
    "imported-struct": "{def:struct,published | (def:struct,published use)} makes:%n? <accessors>",
    "provision": """use | ('rename-out (use any)*) | ('rename use any) | ('struct-out use)
        | ('contract-out {keyword any}* <contracted>*) | ('prefix-out,for-meta any <provision>*)
        | ('all-from-out,all-from,all-from-except,all-defined-out any*)
        | ('struct use any*) | (use <provision>*)""",
    "contracted": """('struct {use:struct | (use:struct use)} ((use:field expr)*) keyword*)
        | ('rename use any expr) | (use expr)""",
    "signature": "('tag any <signature>) | within | (symbol any*) | any",
    "unit": "{('import <signature>*) | ('export,init-depend expr*)}* body",
    "foreign-formals": "{var | ({keyword | var | (var expr)}*)} '::",
    "foreign-part": """keyword expr | '->,::,= | (second:: var ': expr {'= expr}?)
        | (second:= expr '= expr) | expr""",
    # Scribble
    "entry-option": "'#:id {use | any} | keyword any",
    "prototype": "({use | <prototype>} {(keyword? symbol expr*) | any}*)",
    # Redex
    "term": "use:term | (<term>*) | quasi",
    "term-pattern": """('side-condition <term-pattern> expr) | ('name var:term <term-pattern>)
        | (<term-pattern>*) | quasi:term-pattern
        | var:sorted,any,number,natural,integer,real,string,boolean,variable""",
    "grammar": "use:sort | ('side-condition <grammar> expr) | (<grammar>*) | any",
    "productions": """{'#:binding-forms any* | (second:::= var:sort '::= <grammar>*)
        | ({var:sort | (var:sort*)} <grammar>*)}*""",
    "term-condition": """('where,where/hidden,where/error <term-pattern> <term>)
        | ('side-condition,side-condition/hidden expr*) | ('fresh <term-pattern>*) | <term>""",
    "judgment": """'#:mode (def:metafunction any*) | '#:contract (use:term <grammar>*)
        | keyword <term> | inference:by-mode | <term>""",
    "by-mode": """<term-pattern> | <term>
        | ('where,where/hidden,where/error <term-pattern> <term> | <term>*) | <term>""",
    "term-contract": "def:metafunction ': <domain> {'or,∨,∪ <grammar>}*",
    "domain": "'->,→ <grammar> | <grammar> <domain>",
    "term-clause": """keyword <term>
        | [(def:metafunction new <term-pattern>*) <term> <term-condition>*]""",
}
