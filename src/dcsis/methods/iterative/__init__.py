"""The parts of the iterative methods. docs/dcsis-plus.md describes how they fit together."""
