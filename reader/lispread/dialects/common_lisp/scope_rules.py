"""The parts that Common Lisp's binding forms share, in the notation of a description's `scope`."""

_LOOP_TYPE = "{'of-type <type> | 'fixnum,float,t,nil}?"
_GATHERS = """collect,collecting,append,appending,nconc,nconcing,count,counting,sum,summing,\
maximize,maximizing,minimize,minimizing"""
_STEPS = "in,on,across,from,upfrom,downfrom,to,upto,downto,below,above,by,of"

SCOPE_RULES = {
    "other-definition": """{def:other | (def:other any*)}
        {if:& keyword* new <lambda-list> | } expr*""",
    "function-name": "def | ('setf def:setter) | any",
    "local-function-name": "var:function | ('setf var:function)",
    "function-use": "use:function | ('setf use:function) | expr",
    "optional": "new var:parameter prior? var:parameter?",
    "key": "var:key | (new {var:key | (any var:parameter)} prior? var:parameter?)",
    "lambda-list": "(<lambda-item>*) | symbol",
    "lambda-item": "'&key <keys> | var:parameter | (<optional>)",
    "tree": "var:parameter | (<tree-item>*)",
    "tree-item": """'&optional,&aux {'&key <keys> | var:parameter
        | (new <tree> prior? var:parameter?)}* | '&key <keys> | <tree>""",
    "keys": "{'&aux <lambda-item>* | <key>}*",
    "specialised": """'&optional,&rest,&aux <lambda-item>* | '&key <keys> | var:parameter
        | (var:parameter {('eql outer) | <type>}?)""",
    "method": "{keyword | symbol}* new (<specialised>*) expr*",
    "type": """use:type | ('or,and,not,cons,values,function <type>*) | ('satisfies use:function)
        | ('member,eql datum*) | (use:type <type>*) | any""",
    "declaration": """('ignore,ignorable,dynamic-extent {use | <function-use>}*)
        | ('special use:special*) | ('type <type> use*) | ('ftype <type> <function-use>*)
        | ('inline,notinline <function-use>*) | ('optimize,declaration any*)
        | ('freeze-type,muffle-conditions,unmuffle-conditions <type>*)
        | ('maybe-inline,start-block <function-use>*) | (<type> use*)
        | any""",
    "slot": """def:member
        | (def:member {':reader,:writer,:accessor {def:function | ('setf def:setter)}
        | ':initform expr | ':type <type> | keyword any}*)""",
    "struct-option": """(':conc-name conc?)
        | [':constructor {def:function | any} new <lambda-list>?]
        | (':predicate,:copier def:function?) | (':include use:type {use:member
        | (use:member expr? {':type <type> | keyword any}*)}*)
        | (':print-function,:print-object <function-use>) | any""",
    "struct-slot": "{field | (field expr? {':type <type> | keyword any}*)} makes:%p%f",
    "destructure": "var | (<destructure>*)",
    "loop-variable": f"""new <destructure> {_LOOP_TYPE} {{'{_STEPS} prior | '=,then late
        | 'being symbol symbol | 'using (symbol var)}}*""",
    "loop-clause": """'for,as <loop-variable> | 'with <loop-with> | 'named var:block
        | <loop-word> | 'initially,finally,else,end
        | 'repeat,while,until,always,never,thereis late | 'and {<loop-word>
        | <loop-variable>} | late""",
    "loop-word": f"""'do,doing | 'if,when,unless,return late
        | '{_GATHERS} late {{'into var:gathered {_LOOP_TYPE}}}?""",
    "loop-with": f"new <destructure> {_LOOP_TYPE} {{'= prior}}? {{'and <loop-with>}}?",
}
