"""Step 4: how odd a text looks. `signs` lists what is counted, and `weights` what each costs."""
