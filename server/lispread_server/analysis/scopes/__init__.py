"""Which names a file binds, and where it uses them. One engine reads each dialect's descriptions.

`terms` come from a grammar, `binder` matches them against a form, `analysis` walks the file, and
`records` holds what they find. Only what is asked for is walked: a request about one name costs
little more than a look at each definition around it.
"""
