"""The parts that Scheme's binding forms share, in the notation of a description's `scope`."""

from lispread.dialects.racket import scope_rules as racket

SCOPE_RULES = racket.SCOPE_RULES | {
    "formal": "keyword | var:parameter | (new var:parameter prior? keyword?)",
    "keyed-formal": "'#:key <key>* | <formal>",
    "key": "var:key | (new var:key prior?)",
    "keyed-header": "({def | <keyed-header>} new <keyed-formal>*)",
    "pattern": """var:matched | quasi:pattern | vector:pattern | ('quote datum)
        | ('?,=,$,struct,@,object outer <pattern>*) | ('and,or,not,set!,get! <pattern>*)
        | (<pattern>*) | any""",
    "r6rs-field": """field makes:%n-%f
        | ('immutable field {def:function | makes:%n-%f})
        | ('mutable field {def:function def:function | makes:%n-%f makes:%n-%f-set!})""",
    "r6rs-clause": """('fields <r6rs-field>*) | ('parent,protocol,parent-rtd expr*)
        | ('sealed,opaque,nongenerative any*)""",
    "record": """def {<r6rs-clause> <r6rs-clause>* makes:make-%n makes:%n? | <r7rs-record>}
        | (def def:function* any*) {<r6rs-clause> <r6rs-clause>* | <r7rs-record>}""",
    "r7rs-record": """{def:function | (def:function any*) | any} {def:function | any}
        {(symbol def:function* any*) | any}*""",
    "slot": "(symbol {'#:accessor,#:getter,#:setter def:function | keyword expr}*) | symbol",
    "exported": "use | ('rename {use any | (use any)*}) | (use any) | any",
}
