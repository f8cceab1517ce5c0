"""What Guix adds to Guile."""

# Each imports the modules whose names are these words and one of its arguments.
IMPORTS = {
    "use-package-modules": "gnu packages",
    "use-service-modules": "gnu services",
    "use-system-modules": "gnu system",
}
# Quoted code in a file with one of these is run later, by a build.
STAGING = ("#~", "#:phases", "#:builder")
