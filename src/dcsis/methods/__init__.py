"""Screening methods, one to a file. docs/extending.md describes what a file holds."""

from dcsis.methods._method import Method, MethodSpec, load_method, method_names
from dcsis.methods._terms import Fitted, Term

__all__ = ["Fitted", "Method", "MethodSpec", "Term", "load_method", "method_names"]
