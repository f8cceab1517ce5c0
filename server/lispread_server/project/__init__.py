"""Files on disk: finding, decoding and rewriting them, and the settings that apply."""
