from lispread_server.cli.main import script

raise SystemExit(script())
