import pytest

# Format version 1. Every later release must read this as it stands.
VERSION_1 = """
version = 1
exclude = ["vendor/"]

[dialects]
"*.sexp" = "common-lisp"

[languages]
mine = "scribble"

[reader]
accept-box = false
features = ["sbcl"]
macro-characters = { "#{" = "until }" }

[severity]
hex-character = "error"
duplicate-key = "off"

[indent]
my-when = 1
"""


def test_every_setting_applies_to_the_files_below_it(project, run):
    project(
        {
            "lispread.toml": VERSION_1,
            "vendor/a.rkt": ")",
            "src/b.sexp": "#{a[} #+sbcl 1/0 #-sbcl 1/0",
            "src/c.rkt": "#lang mine\n) text",
            "src/d.rkt": r"#&1 #\x3bb #hash((a . 1) (a . 2))",
            "other/lispread.toml": "",
            "other/e.rkt": "#&1",
        }
    )
    lines = run("check", "--format", "concise").out.splitlines()
    assert [(*line.split()[:2], line.split()[-1]) for line in lines] == [
        ("src/b.sexp:1:14:", "error:", "[division-by-zero]"),
        ("src/d.rkt:1:1:", "error:", "[disabled-syntax]"),
        ("src/d.rkt:1:5:", "error:", "[hex-character]"),
    ]
    assert run("fmt", "-", stdin=b"(my-when a\nb)").out == "(my-when a\n  b)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("exclued = []", "unknown key `exclued`; did you mean `exclude`?"),
        ("[reader]\nread_base = 8", "did you mean `read-base`?"),
        ("read-base = 8", "belongs under [reader]"),
        ("[reader]\nread-base = 99", "read-base must be a whole number from 2 to 36"),
        ('[severity]\nbad-escap = "off"', "did you mean `bad-escape`?"),
        ('[dialects]\n"*.x" = "lisp"', "unknown dialect `lisp`"),
        ('exclude = "a"', "must be a list"),
        ("[indent]\nf = 1.5", "the indent rule for `f`"),
        ("version = 2", "reads version 1, not 2"),
        ("exclude = [\n=", "line 2"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(project, run, text, message):
    project({"a/lispread.toml": text, "a/x.rkt": "", "b/y.rkt": ")"})
    status, out, err = run("check", "--format", "concise")
    assert (status, out[:8]) == (2, "b/y.rkt:")
    assert "lispread.toml: " in err
    assert message in err
