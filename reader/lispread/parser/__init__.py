"""The one tree builder, incremental reparsing and recovery."""
