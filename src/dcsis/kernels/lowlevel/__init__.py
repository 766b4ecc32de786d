"""All that touches LLVM or Numba's internals. Look here first when a new Numba breaks something."""
