"""What names mean, from the text alone. It knows no editor and no protocol, and runs no code.

    project = Project(sources)              # any files: the server's workspace, or a `Folder`
    names = project.names(path, spans)      # the names in these parts of one file
    names.answer(name)                      # a `Meaning`, `Unbound`, or `Unknown` with the reason
    project.uses(path, meaning, keys)       # where a file uses it
    names.visible(name)                     # what could stand there, and whether that is all

`Unbound` is said only when every scope, import and macro in reach is known. An edit or a lint needs
that certainty; navigation may follow a meaning that is only assumed.

`scopes` finds what one file binds. `summaries` are what is kept of a file, and `queries` keeps
every answer until something that it was drawn from changes. A `System` links the files of one kind
of dialect; each has a folder here, and `modules` is the part that Racket and Scheme share.
"""
