"""Moving by form and editing forms. `commands` is the way in."""
