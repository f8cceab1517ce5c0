"""Editor features: a tree and offsets in, plain values out. None knows the protocol."""
