"""The one pipeline: presolve → start → simplex → postsolve → check, and who runs it how."""
